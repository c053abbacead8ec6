package sluice.async;

import java.time.Duration;

final class Checks {
    private Checks() {}

    static void that(boolean holds, String message) {
        if (!holds) {
            throw new IllegalArgumentException(message);
        }
    }

    static Duration notNegative(Duration duration, String name) {
        that(!duration.isNegative(), name + " must not be negative: " + duration);
        return duration;
    }

    static Duration positive(Duration duration, String name) {
        that(!duration.isNegative() && !duration.isZero(), name + " must be positive: " + duration);
        return duration;
    }
}
