// Light or dark: as the system has it, until the reader chooses the other.

import { remembered, Store } from './store';

const chosen = remembered('axpsim.theme');
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = (): string => (systemIsDark.matches ? 'dark' : 'light');

export const theme = new Store('');

function apply(): void {
    const name = chosen.value || systemTheme();
    document.documentElement.dataset.theme = name;
    theme.set(name);
}

export function toggleTheme(): void {
    const other = theme.value === 'dark' ? 'light' : 'dark';
    chosen.set(other === systemTheme() ? '' : other);
}

chosen.subscribe(apply);
systemIsDark.addEventListener('change', apply);
apply();
