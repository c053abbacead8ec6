package sluice.json.internal.mapping;

import com.google.gson.Gson;
import com.google.gson.JsonIOException;
import com.google.gson.TypeAdapter;

/** What a Gson that was derived from the application's is for. The standard adapters ask it when they are made. */
public enum Role {
    /**
     * Only reads. Reading a record needs a wrapper, which Gson would prefer for writing to the application's adapter of
     * a supertype.
     */
    READING(Reading.class),
    /** Only reads, and leaves an absent {@code Optional} null. */
    READING_VERBATIM(Verbatim.class),
    /** Keeps values in files, whose form does not follow every setting for the wire. */
    STORING(Storing.class);

    private interface Reading {}

    private interface Verbatim {}

    private interface Storing {}

    private static final TypeAdapter<Object> MARK = new Gson().getAdapter(Object.class);

    private final Class<?> key;

    Role(Class<?> key) {
        this.key = key;
    }

    /** Returns whether a type stands for a role, whose adapter no factory may wrap. */
    public static boolean isKey(Class<?> type) {
        return type.getEnclosingClass() == Role.class;
    }

    public Gson addedTo(Gson gson) {
        return gson.newBuilder().registerTypeAdapter(key, MARK).create();
    }

    public boolean isOf(Gson gson) {
        try {
            return gson.getAdapter(key) == MARK;
        } catch (JsonIOException reflectionIsForbidden) {
            return false;
        }
    }
}
