package sluice.fx.internal.layout;

import java.util.ArrayList;
import java.util.List;

/** Reconciles two orders of names that have only some in common. */
final class Orders {
    private Orders() {}

    /** Returns {@code leading}, with each name that only {@code other} has after the one that it follows there. */
    static List<String> merged(List<String> leading, List<String> other) {
        List<String> all = new ArrayList<>(leading);
        int at = 0;
        for (String name : other) {
            int known = all.indexOf(name);
            if (known < 0) {
                all.add(at++, name);
            } else {
                at = known + 1;
            }
        }
        return all;
    }

    /** Returns the names of {@code present}, in the remembered order as far as that goes. */
    static List<String> arranged(List<String> present, List<String> remembered) {
        return merged(remembered.stream().filter(present::contains).distinct().toList(), present);
    }
}
