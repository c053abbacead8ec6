package sluice.json.internal.mapping;

import com.google.gson.TypeAdapter;
import org.jspecify.annotations.Nullable;

/** An adapter of the standard settings, as opposed to one of the application's. */
public class BuiltInAdapter<T extends @Nullable Object> extends Adapter<T> {
    /** The adapter that does the real work, which may be the application's after all. */
    final @Nullable TypeAdapter<T> wrapped;

    public BuiltInAdapter(@Nullable TypeAdapter<T> wrapped, Writing<T> writing, Reading<T> reading) {
        super(writing, reading);
        this.wrapped = wrapped;
    }

    /** Makes one that changes only how a value is read. */
    public BuiltInAdapter(TypeAdapter<T> wrapped, Reading<T> reading) {
        this(wrapped, wrapped::write, reading);
    }

    static <T> TypeAdapter<T> nullSafe(Writing<T> writing, Reading<T> reading) {
        TypeAdapter<T> safe = new Adapter<>(writing, reading).nullSafe();
        return new BuiltInAdapter<>(null, safe::write, safe::read);
    }
}
