import { type Answer, update } from '../../discord/interactions/handlers.ts';
import type { ColumnChoice, FileLayout } from '../../files/layout.ts';
import type { ChangeId } from '../../music/ids.ts';
import { columnChooser, unpackColumns } from '../../views/shared/columns.ts';
import type { ColumnRoutes } from '../../views/shared/routes.ts';
import type { Context } from './context.ts';
import { component } from './define.ts';

interface StoredFile {
  /** Refuses unless the caller may import that file. */
  layout(context: Context, id: ChangeId): Promise<FileLayout>;
  confirm(context: Context, id: ChangeId, columns: ColumnChoice): Promise<Answer>;
  /** Reads it as before, but with artists and titles the other way round. */
  swap(context: Context, id: ChangeId): Promise<Answer>;
}

/** The selects and buttons with which a person says which column is which. */
export function columnChooserComponents(routes: ColumnRoutes, file: StoredFile) {
  const show = async (context: Context, id: ChangeId, columns: ColumnChoice, window: number) =>
    update(columnChooser({ routes, id, layout: await file.layout(context, id), columns, window }));
  return [
    component(routes.show, ([id, packed, window], context) =>
      show(context, id, unpackColumns(packed), window),
    ),
    component(routes.choose, ([id, packed, window, field], context, { selected }) =>
      show(
        context,
        id,
        { ...unpackColumns(packed), [field]: /^\d+$/.test(selected) ? Number(selected) : null },
        window,
      ),
    ),
    component(routes.confirm, ([id, packed], context) => file.confirm(context, id, unpackColumns(packed))),
    component(routes.swap, ([id], context) => file.swap(context, id)),
  ];
}
