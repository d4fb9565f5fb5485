import { pageOf } from '../../support/paging.ts';
import { stationList } from '../../views/playback/stations.ts';
import { routes } from '../../views/shared/routes.ts';
import { stationsOf } from '../lookup/station.ts';
import type { Context } from '../shared/context.ts';
import { command, component, paged } from '../shared/define.ts';
import { mayAddStation, requireRadio } from '../shared/radio.ts';

async function page(context: Context, number: number) {
  requireRadio(context);
  return stationList(pageOf(await stationsOf(context), number), await mayAddStation(context));
}

export const radioList = command({
  name: 'radio list',
  summary: "List this server's radio stations",
  run: (_, context) => page(context, 0),
  components: [
    component(routes.stations, async ([number, tag], context) => paged(tag, await page(context, number))),
  ],
});
