// Summaries of a list of figures.

/** @param {number[]} values */
export function mean(values) {
    return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The mean to take of ratios. @param {number[]} values */
export function geometricMean(values) {
    return Math.exp(mean(values.map(Math.log)));
}
