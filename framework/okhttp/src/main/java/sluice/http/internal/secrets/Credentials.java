package sluice.http.internal.secrets;

import java.util.List;

/** A tag on a request: the tokens that it carries, wherever they were put. Any thread. */
public record Credentials(List<String> values) {
    @Override
    public String toString() {
        return "***";
    }
}
