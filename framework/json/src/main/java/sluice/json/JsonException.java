package sluice.json;

import org.jspecify.annotations.Nullable;
import sluice.json.internal.Text;

/** JSON that could not be read or written. Usable on any thread. */
public final class JsonException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String path;

    /**
     * Makes one, for an adapter of your own.
     *
     * @param problem what is wrong, without the place
     * @param path the place, from {@code $}
     */
    public JsonException(String problem, String path, @Nullable Throwable cause) {
        super(problem + " at " + Text.cut(path, 200), cause);
        this.path = path;
    }

    /** Returns where the problem is, such as {@code $.todos[2].due}. */
    public String path() {
        return path;
    }
}
