package sluice.store.internal;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.store.Service;
import sluice.store.Store;

/** All the parts of one store's state that are kept on disk, in whichever folder. Store's thread, but for adding. */
public final class SavedState {
    private static final Service<SavedState> SERVICE = Service.of("saved state", store -> new SavedState());

    /** What one file holds. */
    public interface Part {
        /** Returns the present value, which is the same instance for as long as it is unchanged. */
        Object value();

        /**
         * Saves the present value now, and tells {@code then} why that failed, or null if there is nothing to wait for.
         */
        void save(Consumer<@Nullable Throwable> then);
    }

    private final List<Part> parts = new CopyOnWriteArrayList<>();

    private SavedState() {}

    /** Returns a store's saved state. */
    public static SavedState of(Store store) {
        return store.service(SERVICE);
    }

    /** Adds a part. */
    public void add(Part part) {
        parts.add(part);
    }

    /** Remembers the present values. */
    public Mark mark() {
        Mark mark = new Mark();
        parts.forEach(part -> mark.values.put(part, part.value()));
        return mark;
    }

    /** The values at one moment. */
    public final class Mark {
        private final IdentityHashMap<Part, Object> values = new IdentityHashMap<>();

        private Mark() {}

        /** Saves all parts, and tells {@code then} the failure of one that has changed since this mark, or null. */
        public void saveChanges(Consumer<@Nullable Throwable> then) {
            saveFrom(List.copyOf(parts), 0, then);
        }

        private void saveFrom(List<Part> all, int index, Consumer<@Nullable Throwable> then) {
            if (index == all.size()) {
                then.accept(null);
                return;
            }
            Part part = all.get(index);
            boolean changed = part.value() != values.get(part);
            part.save(failure -> {
                if (failure != null && changed) {
                    then.accept(failure);
                } else {
                    saveFrom(all, index + 1, then);
                }
            });
        }
    }
}
