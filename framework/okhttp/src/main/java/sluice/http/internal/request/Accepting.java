package sluice.http.internal.request;

import org.jspecify.annotations.Nullable;
import sluice.http.Decoder;
import sluice.http.HttpResponse;

/**
 * A decoder that knows which types of content it reads.
 *
 * @param accept the value of the Accept header, or "" for any type
 */
public record Accepting<T extends @Nullable Object>(String accept, Decoder<T> reading) implements Decoder<T> {
    /** The value for JSON. */
    public static final String JSON = "application/json";

    /** The value for JSON where anything else will do. */
    public static final String JSON_FIRST = "application/json, */*;q=0.8";

    @Override
    public T decode(HttpResponse response) throws Exception {
        return reading.decode(response);
    }
}
