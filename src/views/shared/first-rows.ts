import { type Button, button } from '../../discord/replies/message.ts';
import { bold, joinWithDots, lines, subtext } from '../../discord/replies/text.ts';
import type { ColumnChoice, FileLayout } from '../../files/layout.ts';
import type { ChangeId } from '../../music/ids.ts';
import type { TrackDetails } from '../../music/tracks/track-fields.ts';
import { packColumns } from './columns.ts';
import type { ColumnRoutes } from './routes.ts';

const MAX_NAME_WIDTH = 60;

/** Says which name is which, so that a file that was read the wrong way round shows at a glance. */
export function firstRowsText<Row extends Pick<TrackDetails, 'artist' | 'title'>>(
  rows: Row[],
  width: number,
  detailsOf: (row: Row) => (string | false)[] = () => [],
): string | false {
  const name = (text: string) => bold(text, Math.min(width, MAX_NAME_WIDTH));
  const lineOf = (row: Row) =>
    joinWithDots(`Artist: ${name(row.artist)}`, `Title: ${name(row.title)}`, ...detailsOf(row));
  return rows.length > 0 && lines(subtext('The first rows were read like this:'), ...rows.map(lineOf));
}

/** The ways to mend how a file was read. */
export function correctionButtons(
  routes: ColumnRoutes,
  id: ChangeId,
  layout: FileLayout,
  chosen: ColumnChoice,
): Button[] {
  const packed = packColumns({ ...chosen, ...layout.columns });
  return [
    button('Swap artist and title', routes.swap.id(id)),
    ...(layout.headers.length > 0 ? [button('Choose columns', routes.show.id(id, packed, 0))] : []),
  ];
}
