package sluice.persist;

import static sluice.async.None.NONE;
import static sluice.persist.Shop.ARCHIVE;
import static sluice.persist.Shop.IDS;
import static sluice.persist.Shop.ITEM;
import static sluice.persist.Shop.NO_ORDERS;
import static sluice.persist.Shop.OPEN;
import static sluice.persist.Shop.THEME;

import java.util.List;
import java.util.Random;
import sluice.async.Outbox;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.persist.Shop.Order;
import sluice.store.Action;
import sluice.store.Reset;
import sluice.store.State;

/** Uses the {@link Shop} at random. Most actions change several things that are saved. */
final class Shopper {
    private final Shop shop;
    private final Random random;
    private int count;

    Shopper(Shop shop, Random random) {
        this.shop = shop;
        this.random = random;
    }

    Action next(State state) {
        if (state.get(Session.user()).isEmpty() || state.get(shop.list.saved()).isEmpty()) {
            return Action.batch(
                    Session.begin(random.nextInt(4) == 0 ? "bob" : "ann"), shop.list.setData(NONE, NO_ORDERS));
        }
        Entities<Long, Order> open = state.get(OPEN);
        Order any = open.isEmpty() ? null : open.at(random.nextInt(open.size()));
        List<Long> drafts = state.get(shop.form.unfinished()).stream()
                .filter(key -> !state.get(shop.form.at(key).isSubmitting()))
                .toList();
        String item = (random.nextInt(6) == 0 ? "!" : "") + "item " + ++count;
        int choice = random.nextInt(22);
        if (choice < 4 && any != null) {
            return Action.batch(
                    OPEN.set(open.remove(any.id())),
                    ARCHIVE.set(state.get(ARCHIVE).put(any).move(any.id(), 0)));
        }
        if (choice < 7 && any != null) {
            Order changed = new Order(any.id(), item, any.version());
            return Action.batch(
                    OPEN.set(open.put(changed).move(any.id(), random.nextInt(open.size()))), shop.change.with(changed));
        }
        if (choice < 11 && !drafts.isEmpty()) {
            long key = drafts.get(random.nextInt(drafts.size()));
            return Action.batch(
                    shop.form.at(key).set(ITEM, item), shop.form.at(key).submit());
        }
        if (choice < 14) {
            return Action.batch(shop.form.at(IDS.temporary()).set(ITEM, item), THEME.set("theme " + count));
        }
        if (choice == 14 && state.get(Outbox.waiting()) > 0) {
            return Outbox.discard(state.get(Outbox.unsent()).keyAt(random.nextInt(state.get(Outbox.waiting()))));
        }
        if (choice == 15) {
            return random.nextInt(3) == 0 ? new Reset() : Session.end();
        }
        Order order = new Order(IDS.temporary(), item, 0);
        return Action.batch(OPEN.set(open.put(order)), shop.create.with(order));
    }
}
