import { useRef } from 'preact/hooks';

/** How often a value has changed. Its first arrival is no change. */
export function useChanges(value: unknown): number {
    const seen = useRef({ value, count: 0 }).current;
    if (value === undefined) return seen.count;
    if (seen.value !== undefined && seen.value !== value) seen.count++;
    seen.value = value;
    return seen.count;
}
