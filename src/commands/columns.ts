import { type Answer, update } from '../discord/handlers.ts';
import type { ChangeId } from '../music/ids.ts';
import type { ColumnChoice, Layout } from '../music/layout.ts';
import { columnChooser, unpackColumns } from '../views/columns.ts';
import type { ColumnRoutes } from '../views/routes.ts';
import type { Context } from './context.ts';
import { control } from './define.ts';

interface WaitingFile {
  /** Refuses unless the caller may import that file. */
  outline(context: Context, id: ChangeId): Promise<Layout>;
  confirm(context: Context, id: ChangeId, columns: ColumnChoice): Promise<Answer>;
}

/** The selects and buttons with which a person says which column is which. */
export function columnControls(routes: ColumnRoutes, file: WaitingFile) {
  const show = async (context: Context, id: ChangeId, columns: ColumnChoice, window: number) =>
    update(columnChooser({ routes, id, outline: await file.outline(context, id), columns, window }));
  return [
    control(routes.show, ([id, packed, window], context) => show(context, id, unpackColumns(packed), window)),
    control(routes.choose, ([id, packed, window, field], context, { selected }) =>
      show(
        context,
        id,
        { ...unpackColumns(packed), [field]: /^\d+$/.test(selected) ? Number(selected) : null },
        window,
      ),
    ),
    control(routes.confirm, ([id, packed], context) => file.confirm(context, id, unpackColumns(packed))),
  ];
}
