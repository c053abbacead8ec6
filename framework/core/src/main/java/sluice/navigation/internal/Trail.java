package sluice.navigation.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import sluice.store.internal.Checks;

/** The routes that back and forward lead to, and which is the current one. It is saved as it is. Immutable. */
public record Trail<R>(List<Visit<R>> visits, int at) {
    private static final int MOST = 30;

    /** One stay at a route. Its id is never used again, so that no view is taken for that of another visit or user. */
    public record Visit<R>(long id, R route) {
        public Visit {
            requireNonNull(route, "route");
        }
    }

    public Trail {
        visits = List.copyOf(visits);
        Checks.that(at >= 0 && at < visits.size(), "The current route is not among the routes");
    }

    public Visit<R> current() {
        return visits.get(at);
    }

    private Visit<R> visitOf(R route) {
        return new Visit<>(visits.stream().mapToLong(Visit::id).max().orElseThrow() + 1, route);
    }

    public Trail<R> only(R route) {
        return new Trail<>(List.of(visitOf(route)), 0);
    }

    public Trail<R> going(R route) {
        if (route.equals(current().route)) {
            return this;
        }
        List<Visit<R>> all = new ArrayList<>(visits.subList(Math.max(0, at + 2 - MOST), at + 1));
        all.add(visitOf(route));
        return new Trail<>(all, all.size() - 1);
    }

    public Trail<R> replacing(R route) {
        if (route.equals(current().route)) {
            return this;
        }
        List<Visit<R>> all = new ArrayList<>(visits);
        all.set(at, visitOf(route));
        return new Trail<>(all, at);
    }

    public boolean reaches(int steps) {
        return at + steps >= 0 && at + steps < visits.size();
    }

    public Trail<R> moved(int steps) {
        return reaches(steps) ? new Trail<>(visits, at + steps) : this;
    }
}
