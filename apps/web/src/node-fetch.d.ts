// The API's types come from the service's source, which is thereby checked against the DOM's narrower fetch as well.
declare function fetch(input: URL | string, init: Omit<RequestInit, 'body'> & { body?: Buffer }): Promise<Response>;
