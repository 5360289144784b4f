import './styles/theme.css';
import './styles/base.css';
import './styles/shell.css';
import './styles/controls.css';
import './styles/blocks.css';
import './styles/tables.css';
import './styles/plots.css';
import './styles/form.css';
import './styles/reference.css';

import { render } from 'preact';

import { App } from './shell/App';

render(<App />, document.body);
