import { render } from 'preact';
import { App } from './app.tsx';
import './styles/base.css';
import './styles/frame.css';
import './styles/voice.css';
import './styles/messages.css';
import './styles/apps-menu.css';
import './styles/markdown.css';
import './styles/controls.css';
import './styles/composer.css';

render(<App />, document.body);
