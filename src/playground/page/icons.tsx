import { memberName, useChat } from './chat.ts';

const PATHS = {
  apps: 'M4 4h6v6H4zM14 4h6v6h-6zM4 14h6v6H4zM14 14h6v6h-6z',
  at: 'M16 12a4 4 0 1 0-8 0 4 4 0 0 0 8 0v1.5a2.5 2.5 0 0 0 5 0V12a9 9 0 1 0-4 7.5',
  check: 'M5 12.5 10 17.5 19 7',
  chevron: 'M6 9l6 6 6-6',
  close: 'M6 6l12 12M18 6 6 18',
  download: 'M12 4v11M7 11l5 5 5-5M5 20h14',
  external: 'M14 4h6v6M20 4l-9 9M18 14v6H4V6h6',
  eye: 'M2 12q4-7 10-7t10 7q-4 7-10 7T2 12M14.5 12a2.5 2.5 0 1 0-5 0 2.5 2.5 0 0 0 5 0',
  file: 'M6 3h8l5 5v13H6zM14 3v5h5M9 13h7M9 17h7',
  hash: 'M10 4 8 20M17 4l-2 16M5 9h15M4 15h15',
  send: 'M5 12 3 4l18 8-18 8 2-8h7',
  slash: 'M15 5 9 19',
  speaker: 'M4 9v6h4l5 4V5L8 9zM16.5 9a4 4 0 0 1 0 6M19 6a8 8 0 0 1 0 12',
  upload: 'M12 16V5M7 9l5-5 5 5M5 20h14',
};

export const Icon = ({ name }: { name: keyof typeof PATHS }) => (
  <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
    <path d={PATHS[name]} />
  </svg>
);

export function Avatar({ id }: { id: string }) {
  const { room } = useChat();
  if (id === room.bot.id) return <img class="avatar" src="/icon.svg" alt="" />;
  return (
    <span class={`avatar hue-${room.members.findIndex((member) => member.id === id)}`} aria-hidden="true">
      {memberName(room, id).replace(/(\S)\S*\s*/g, '$1')}
    </span>
  );
}
