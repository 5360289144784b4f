/** Hands the reader something that the page holds, as a download. */
export function saveFile(contents: Blob, name: string): void {
    const url = URL.createObjectURL(contents);
    Object.assign(document.createElement('a'), { href: url, download: name }).click();
    setTimeout(() => {
        URL.revokeObjectURL(url);
    }, 60_000);
}
