package sluice.json.internal;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What adapters come across while one thread stores a value. Gson gives them no other way to tell. */
public final class Notices {
    private static final ThreadLocal<Notices> CURRENT = new ThreadLocal<>();

    /** The files that the value names. */
    public final Set<Path> files = new LinkedHashSet<>();

    /** The sorted types that have come back in another order. */
    public final Set<String> reordered = new LinkedHashSet<>();

    /** Takes the notices of some work. */
    public <T> T during(Supplier<T> work) {
        CURRENT.set(this);
        try {
            return work.get();
        } finally {
            CURRENT.remove();
        }
    }

    /** Gives a notice, if anyone takes it. */
    public static void give(Consumer<Notices> notice) {
        Notices taker = CURRENT.get();
        if (taker != null) {
            notice.accept(taker);
        }
    }
}
