package sluice.json;

import org.jspecify.annotations.Nullable;

/** JSON that could not be read or written. Usable on any thread. */
public final class JsonException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String path;

    JsonException(String problem, String path, @Nullable Throwable cause) {
        super(problem + " at " + path, cause);
        this.path = path;
    }

    /** Returns where the problem is, such as {@code $.todos[2].due}. */
    public String path() {
        return path;
    }
}
