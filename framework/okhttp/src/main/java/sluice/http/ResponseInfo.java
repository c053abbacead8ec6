package sluice.http;

import okhttp3.Headers;

/**
 * The status and headers of a response. Immutable, and usable on any thread.
 *
 * @param status the status code
 * @param headers the headers, without cookies and credentials
 */
public record ResponseInfo(int status, Headers headers) {
    /** Returns the status and the names of the headers. */
    @Override
    public String toString() {
        return "ResponseInfo[status=" + status + ", headers=" + headers.names() + "]";
    }
}
