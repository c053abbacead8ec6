package sluice.store.internal;

import java.time.Duration;

/** Refuses a wrong setting with an IllegalArgumentException. Any thread. */
public final class Checks {
    private Checks() {}

    public static void that(boolean holds, String message) {
        if (!holds) {
            throw new IllegalArgumentException(message);
        }
    }

    public static String named(String name) {
        that(!name.isBlank(), "A name must not be blank");
        return name;
    }

    public static Duration notNegative(Duration duration, String name) {
        that(!duration.isNegative(), name + " must not be negative: " + duration);
        return duration;
    }

    public static Duration positive(Duration duration, String name) {
        that(!duration.isNegative() && !duration.isZero(), name + " must be positive: " + duration);
        return duration;
    }
}
