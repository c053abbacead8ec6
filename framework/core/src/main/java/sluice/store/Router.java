package sluice.store;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Finds the targets of an action without looking at the others. Any thread may change it; reads take no lock. */
final class Router<T> {
    record Route<T>(long order, ActionType<?> type, T target) {}

    /** The routes of one owner, or of none. The list for a class of action is made when the next one comes. */
    private final class Table {
        final Map<Class<?>, Map<Long, Route<T>>> byDeclaredClass = new HashMap<>();
        final Map<Class<?>, List<Route<T>>> byConcreteClass = new ConcurrentHashMap<>();

        List<Route<T>> routesOf(Class<?> concrete) {
            List<Route<T>> known = byConcreteClass.get(concrete);
            return known != null ? known : resolve(concrete);
        }

        private List<Route<T>> resolve(Class<?> concrete) {
            synchronized (Router.this) {
                List<Route<T>> routes = new ArrayList<>();
                byDeclaredClass.forEach((declared, some) -> {
                    if (declared.isAssignableFrom(concrete)) {
                        routes.addAll(some.values());
                    }
                });
                routes.sort(Comparator.comparingLong(Route::order));
                byConcreteClass.put(concrete, routes);
                return routes;
            }
        }

        void changed(Class<?> declared) {
            byConcreteClass.keySet().removeIf(declared::isAssignableFrom);
        }
    }

    private final Table unowned = new Table();
    private final Map<Object, Table> byOwner = new ConcurrentHashMap<>();
    private volatile long added;

    synchronized Subscription add(ActionType<?> type, T target) {
        Route<T> route = new Route<>(added, type, target);
        added = route.order + 1;
        Object owner = type.routingOwner();
        Table table = owner == null ? unowned : byOwner.computeIfAbsent(owner, unused -> new Table());
        table.byDeclaredClass
                .computeIfAbsent(type.actionClass, unused -> new LinkedHashMap<>())
                .put(route.order, route);
        table.changed(type.actionClass);
        return () -> remove(route);
    }

    private synchronized void remove(Route<T> route) {
        Table table = tableOf(route.type);
        if (table == null) {
            return;
        }
        table.byDeclaredClass.computeIfPresent(route.type.actionClass, (unused, routes) -> {
            routes.remove(route.order);
            return routes.isEmpty() ? null : routes;
        });
        table.changed(route.type.actionClass);
        if (table != unowned && table.byDeclaredClass.isEmpty()) {
            byOwner.remove(route.type.routingOwner());
        }
    }

    private @Nullable Table tableOf(ActionType<?> type) {
        Object owner = type.routingOwner();
        return owner == null ? unowned : byOwner.get(owner);
    }

    /** Returns the routes that match, in the order added. */
    List<Route<T>> routesOf(Action action) {
        if (added == 0) {
            return List.of();
        }
        List<Route<T>> general = unowned.routesOf(action.getClass());
        Table table = !byOwner.isEmpty() && action instanceof Action.Owned it ? byOwner.get(it.owner()) : null;
        List<Route<T>> owned = table == null ? List.of() : table.routesOf(action.getClass());
        if (owned.isEmpty() || general.isEmpty()) {
            return owned.isEmpty() ? general : owned;
        }
        List<Route<T>> all = new ArrayList<>(general);
        all.addAll(owned);
        all.sort(Comparator.comparingLong(Route::order));
        return all;
    }

    synchronized boolean has(ActionType<?> type) {
        Table table = tableOf(type);
        return table != null && table.byDeclaredClass.containsKey(type.actionClass);
    }
}
