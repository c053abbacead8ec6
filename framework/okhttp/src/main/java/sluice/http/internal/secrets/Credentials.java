package sluice.http.internal.secrets;

import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * A tag on a request: the tokens that it carries, wherever they were put. Any thread.
 *
 * @param renewIfSpent returns whether one may have run out since, and waits until a new request would carry another
 */
public record Credentials(List<String> values, BooleanSupplier renewIfSpent) {
    @Override
    public String toString() {
        return "***";
    }
}
