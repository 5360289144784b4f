// Reads a pipeline log in the Kanata format, version 4.

export interface Stage {
    name: string;
    start: number;
    end: number;
}

export interface TracedInstruction {
    /** Its address and disassembly. */
    text: string;
    function: string;
    /** In cycles since the log's first. */
    stages: Stage[];
    squashed: boolean;
}

/** In the order of their fetch. */
export function parseKanata(log: string): TracedInstruction[] {
    const instructions = new Map<string, TracedInstruction>();
    let cycle = 0;
    for (const line of log.split('\n')) {
        const [command, id = '', second, ...rest] = line.split('\t');
        const text = rest.join(' ');
        if (command === 'C') cycle += Number(id);
        if (command === 'I')
            instructions.set(id, { text: '', function: '', stages: [], squashed: false });
        const instruction = instructions.get(id);
        if (!instruction) continue;
        const open = instruction.stages.at(-1);
        if (open && (command === 'S' || command === 'R')) open.end = cycle;
        if (command === 'L') instruction[second === '0' ? 'text' : 'function'] += text;
        if (command === 'S') instruction.stages.push({ name: text, start: cycle, end: cycle });
        if (command === 'R') instruction.squashed = text === '1';
    }
    return [...instructions.values()];
}
