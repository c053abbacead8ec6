package sluice.store;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Finds the targets of an action without looking at the others. Any thread may change it; reads take no lock. */
final class Router<T> {
    record Route<T>(long order, ActionType<?> type, T target) {}

    private final Map<Object, List<Route<T>>> byOwner = new ConcurrentHashMap<>();
    private final Map<Class<?>, List<Route<T>>> byConcreteClass = new ConcurrentHashMap<>();
    private final List<Route<T>> unowned = new ArrayList<>();
    private volatile long added;

    synchronized Subscription add(ActionType<?> type, T target) {
        Route<T> route = new Route<>(added, type, target);
        added = route.order + 1;
        Object owner = type.routingOwner();
        if (owner == null) {
            unowned.add(route);
            byConcreteClass.clear();
        } else {
            byOwner.merge(owner, List.of(route), Router::joined);
        }
        return () -> remove(route);
    }

    private synchronized void remove(Route<T> route) {
        Object owner = route.type.routingOwner();
        if (owner == null) {
            unowned.removeIf(other -> other == route);
            byConcreteClass.clear();
        } else {
            byOwner.computeIfPresent(owner, (unused, routes) -> {
                List<Route<T>> rest = new ArrayList<>(routes);
                rest.removeIf(other -> other == route);
                return rest.isEmpty() ? null : rest;
            });
        }
    }

    /** Returns, in the order added, the routes that may match: those of an owner are not yet narrowed by class. */
    List<Route<T>> candidates(Action action) {
        if (added == 0) {
            return List.of();
        }
        List<Route<T>> general = byConcreteClass.get(action.getClass());
        if (general == null) {
            general = resolve(action.getClass());
        }
        List<Route<T>> owned = !byOwner.isEmpty() && action instanceof Action.Owned it ? byOwner.get(it.owner()) : null;
        if (owned == null) {
            return general;
        }
        return general.isEmpty() ? owned : joined(general, owned);
    }

    private synchronized List<Route<T>> resolve(Class<?> concrete) {
        List<Route<T>> routes = new ArrayList<>(unowned);
        routes.removeIf(route -> !route.type.actionClass.isAssignableFrom(concrete));
        byConcreteClass.put(concrete, routes);
        return routes;
    }

    synchronized boolean has(ActionType<?> type) {
        Object owner = type.routingOwner();
        List<Route<T>> routes = owner == null ? unowned : byOwner.getOrDefault(owner, List.of());
        return routes.stream().anyMatch(route -> route.type.actionClass == type.actionClass);
    }

    private static <T> List<Route<T>> joined(List<Route<T>> first, List<Route<T>> second) {
        List<Route<T>> all = new ArrayList<>(first);
        all.addAll(second);
        all.sort(Comparator.comparingLong(Route::order));
        return all;
    }
}
