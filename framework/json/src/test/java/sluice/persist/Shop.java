package sluice.persist;

import static sluice.async.None.NONE;

import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.ServerIds;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.form.Field;
import sluice.form.Form;
import sluice.json.Json;
import sluice.query.Query;
import sluice.store.Effect;
import sluice.store.Feature;
import sluice.store.Slice;

/** An application that saves something of every kind. Version 0.2.0 ran it to write the samples of that name. */
final class Shop {
    record Order(long id, String item, long version) {
        Order withId(long other) {
            return new Order(other, item, version);
        }
    }

    static final ServerIds<Long> IDS = ServerIds.ofLongs("orders").in(Order.class, Order::id, Order::withId);
    static final Entities<Long, Order> NO_ORDERS = Entities.keyedBy(Order::id);
    static final Slice<Entities<Long, Order>> OPEN =
            Slice.of("open", NO_ORDERS).on(Session.Ended.class, (all, ended) -> NO_ORDERS);
    static final Slice<Entities<Long, Order>> ARCHIVE =
            Slice.of("archive", NO_ORDERS).on(Session.Ended.class, (all, ended) -> NO_ORDERS);
    static final Slice<String> THEME = Slice.of("theme", "light");
    static final Field<Order, String> ITEM = Field.of("item", Order::item);

    final Query<None, Entities<Long, Order>> list =
            Query.of("orders", (None none, AsyncContext context) -> NO_ORDERS).keepFor(Duration.ofDays(1));
    final AsyncAction<Order, Order> create = AsyncAction.of("create", this::create)
            .assigns(IDS, Order::id, Order::id)
            .versioned("orders", Order::id, Order::version, Order::version)
            .optimistic(order -> list.patch(NONE, all -> all.put(order)))
            .updates((order, saved) -> list.patch(NONE, all -> all.put(saved)))
            .durable();
    final AsyncAction<Order, Order> change = AsyncAction.of("change", this::change)
            .versioned("orders", Order::id, Order::version, Order::version)
            .updates((order, saved) -> list.patch(NONE, all -> all.put(saved)))
            .durable();
    final Form<Long, Order> form = Form.ofNewFor(
                    "order",
                    (Long id) -> new Order(id, "", 0),
                    List.of(ITEM),
                    (blank, draft) -> new Order(blank.id(), draft.get(ITEM), 0))
            .submitsTo(create);

    final List<String> sent = new ArrayList<>();
    boolean online = true;
    long lastId;

    private Order create(Order order, AsyncContext context) throws IOException {
        arrive(order, "create " + order.item);
        return new Order(++lastId, order.item, 1);
    }

    private Order change(Order order, AsyncContext context) throws IOException {
        long base = Long.parseLong(context.version().orElseThrow());
        arrive(order, "change " + order.id + " from version " + base + " to " + order.item);
        return new Order(order.id, order.item, base + 1);
    }

    private void arrive(Order order, String what) throws IOException {
        if (!online) {
            throw new IOException("offline");
        }
        if (order.item.startsWith("!")) {
            throw new IllegalArgumentException("There is no " + order.item);
        }
        sent.add(what);
    }

    Feature savedBy(Persistence.Builder builder) {
        return Feature.of(
                Effect.on(AsyncAction.anyRejected(), (failed, store) -> {}),
                builder.json(Json.of(Json.gsonBuilder()
                                .registerTypeAdapterFactory(Json.entities(Order.class, Order::id))
                                .create()))
                        .slice(OPEN, new TypeToken<>() {})
                        .slice(ARCHIVE, new TypeToken<>() {})
                        .slice(THEME, String.class)
                        .query(list, None.class, new TypeToken<>() {})
                        .drafts(form, Long.class, Order.class)
                        .writes(create, Order.class)
                        .writes(change, Order.class)
                        .build());
    }
}
