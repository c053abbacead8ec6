package sluice.http.internal.request;

import okhttp3.Headers;

/** Checks a header without showing it. */
public final class HeaderRules {
    private HeaderRules() {}

    public static Headers set(Headers headers, String name, String value) {
        for (int i = 0; i < value.length(); i++) {
            if (value.charAt(i) != '\t' && (value.charAt(i) < ' ' || value.charAt(i) > '~')) {
                throw new IllegalArgumentException("Header " + name + " can hold printable ASCII only, which character "
                        + i + " of its value is not. Encode the value, or send it in the body.");
            }
        }
        return headers.newBuilder().set(name, value).build();
    }
}
