package sluice.json;

import org.jspecify.annotations.Nullable;
import sluice.json.internal.Text;

/** JSON that could not be read or written. Usable on any thread. */
public final class JsonException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String problem;
    private final String path;

    JsonException(String problem, String path, @Nullable Throwable cause) {
        super(problem + " at " + Text.cut(path, 200), cause);
        this.problem = problem;
        this.path = path;
    }

    /** Returns this failure within a part of a document that was read apart. */
    JsonException below(String part) {
        return new JsonException(problem, part + path.substring(1), getCause());
    }

    /** Returns where the problem is, such as {@code $.todos[2].due}. */
    public String path() {
        return path;
    }
}
