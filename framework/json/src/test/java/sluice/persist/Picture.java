package sluice.persist;

import static sluice.async.None.NONE;
import static sluice.persist.Shop.ARCHIVE;
import static sluice.persist.Shop.IDS;
import static sluice.persist.Shop.ITEM;
import static sluice.persist.Shop.OPEN;
import static sluice.persist.Shop.THEME;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import sluice.async.Outbox;
import sluice.async.Session;
import sluice.persist.Shop.Order;
import sluice.store.State;

/** All that a user of the {@link Shop} can see of what is saved, with real ids where there are any. */
record Picture(
        Optional<String> owner,
        String theme,
        List<Order> open,
        List<Order> archive,
        List<Order> confirmed,
        List<String> drafts,
        List<Order> unsent) {
    static Picture of(Shop shop, State state) {
        List<Order> unsent = state.get(Outbox.unsent()).stream()
                .map(write -> (Order) write.argument().orElseThrow())
                .toList();
        Set<String> submitted = unsent.stream().map(Order::item).collect(Collectors.toSet());
        return new Picture(
                state.get(Session.owner()),
                state.get(THEME),
                real(state, state.get(OPEN).asList()),
                real(state, state.get(ARCHIVE).asList()),
                real(
                        state,
                        state.get(shop.list.saved())
                                .get(NONE)
                                .map(saved -> saved.data().asList())
                                .orElse(List.of())),
                state.get(shop.form.unfinished()).stream()
                        .map(shop.form::at)
                        // What is typed during a submit is a draft of its own.
                        .filter(form ->
                                !state.get(form.isSubmitting()) || !submitted.contains(state.get(form.value(ITEM))))
                        .map(form -> state.get(form.value(ITEM)))
                        .sorted()
                        .toList(),
                real(state, unsent));
    }

    private static List<Order> real(State state, List<Order> orders) {
        return orders.stream()
                .map(order -> order.withId(state.get(IDS.real(order.id())).orElse(order.id())))
                .toList();
    }
}
