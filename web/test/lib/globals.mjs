// The little of a browser that the modules touch as they load.

Object.assign(globalThis, {
    location: new URL('http://localhost/'),
    addEventListener: () => undefined,
});
