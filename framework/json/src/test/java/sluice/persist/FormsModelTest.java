package sluice.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;
import static sluice.persist.BackEnd.savingIn;

import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.AsyncState;
import sluice.async.None;
import sluice.async.Outbox;
import sluice.async.Patch;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.form.Draft;
import sluice.form.Field;
import sluice.form.FieldErrors;
import sluice.form.FieldGroup;
import sluice.form.FieldRows;
import sluice.form.Form;
import sluice.form.OpenForm;
import sluice.query.Query;
import sluice.records.Backend;
import sluice.records.Records;
import sluice.store.Action;
import sluice.store.Effect;
import sluice.testing.TestStore;

/**
 * Two users edit one order with lines at random: in a form on a table, or in one that sends the whole record by a
 * durable action. Every value is unique, so the server can tell who has seen what it replaces. More seeds:
 * -Dseeds=1000; chosen ones: -Dseed=7,9.
 */
class FormsModelTest {
    record Line(String id, String item, String memo) {}

    record Order(long id, String title, String note, List<Line> lines, long version) {
        /** By the path of their fields. */
        Map<String, String> values() {
            Map<String, String> all = new HashMap<>(Map.of("title", title, "note", note));
            lines.forEach(line -> all.putAll(Map.of(
                    LINES.at(line.id, ITEM).name(),
                    line.item,
                    LINES.at(line.id, MEMO).name(),
                    line.memo)));
            return all;
        }
    }

    static final class Refused extends Exception implements FieldErrors {
        final Map<String, String> errors = new HashMap<>();

        @Override
        public Map<String, String> fieldErrors() {
            return errors;
        }
    }

    static final Field<Order, String> TITLE = Field.of("title", Order::title);
    static final Field<Order, String> NOTE = Field.of("note", Order::note);
    static final Field<Line, String> ITEM = Field.of("item", Line::item);
    static final Field<Line, String> MEMO = Field.of("memo", Line::memo);
    static final FieldRows<Order, String, Line> LINES = FieldRows.of(
            "lines",
            Order::lines,
            Line::id,
            FieldGroup.of(List.of(ITEM, MEMO), (old, draft) -> new Line(old.id, draft.get(ITEM), draft.get(MEMO))));
    static final List<Field<Order, ?>> FIELDS = List.of(TITLE, NOTE, LINES);

    static Order build(Order old, Draft<Order> draft) {
        return new Order(old.id, draft.get(TITLE), draft.get(NOTE), draft.get(LINES), old.version);
    }

    enum Kind {
        TABLE,
        PUT,
        OPTIMISTIC_PUT
    }

    static LongStream seeds() {
        String chosen = System.getProperty("seed");
        return chosen != null
                ? Stream.of(chosen.split(",")).mapToLong(Long::parseLong)
                : LongStream.concat(
                        LongStream.range(0, Long.getLong("seeds", 30)),
                        LongStream.of(995)); // A row of a later write shows early.
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void nothingIsOverwrittenUnseenOrLostAndWhatIsGivenUpStaysAway(long seed) throws IOException {
        World world = new World(seed, BackEnd.CURRENT.newRoot());
        try {
            world.play();
        } catch (AssertionError | RuntimeException failure) {
            throw new AssertionError("Seed " + seed + " fails after:\n" + String.join("\n", world.story), failure);
        } finally {
            world.users.forEach(user -> user.test.store().close());
            BackEnd.CURRENT.drop(world.root);
        }
    }

    private static final class World {
        final List<String> story = Collections.synchronizedList(new ArrayList<>());
        final List<String> faults = new CopyOnWriteArrayList<>();
        final List<User> users = new ArrayList<>();
        final Set<String> entered = new HashSet<>();
        final Set<String> applied = new HashSet<>();

        /** What its author has replaced or given up, and so need not arrive. */
        final Set<String> withdrawn = new HashSet<>();

        /** What was given up before it was sent, and so must not arrive. */
        final Set<String> banned = new HashSet<>();

        final Random random;
        final Path root;
        final Kind kind;
        volatile Order stored =
                new Order(1, "t", "n", List.of(new Line("a", "a1", "a2"), new Line("b", "b1", "b2")), 1);
        volatile boolean refuses = true;
        int count;

        World(long seed, Path root) {
            this.random = new Random(seed * 7919);
            this.root = root;
            this.kind = List.of(Kind.values()).get((int) (seed % 3));
            story.add(kind.name());
        }

        Order write(User user, Order sent, String version) throws Exception {
            user.requireOnline();
            if (!version.equals(String.valueOf(stored.version))) {
                throw new Backend.ConflictException("Outdated");
            }
            Refused refused = new Refused();
            BiConsumer<String, String> check = (path, value) -> {
                if (refuses && value.startsWith("bad")) {
                    refused.errors.put(path, "Not " + value);
                }
            };
            check.accept("title", sent.title);
            IntStream.range(0, sent.lines.size())
                    .forEach(at -> check.accept("lines[" + at + "].item", sent.lines.get(at).item));
            story.add("the server gets from " + user.name + " " + sent + " " + refused.errors);
            if (!refused.errors.isEmpty()) {
                throw refused;
            }
            stored.values()
                    .forEach((path, old) -> expect(
                            old.equals(sent.values().get(path)) || user.seen.contains(old),
                            user.name + " overwrites " + old + " unseen"));
            sent.values()
                    .values()
                    .forEach(value -> expect(!banned.contains(value), value + " arrives though it was given up"));
            applied.addAll(sent.values().values());
            stored = new Order(1, sent.title, sent.note, sent.lines, stored.version + 1);
            users.forEach(each -> each.pushes.add(stored));
            return stored;
        }

        void expect(boolean holds, String otherwise) {
            if (!holds) {
                faults.add(otherwise);
            }
        }

        void play() throws IOException {
            users.addAll(List.of(new User(this, "ann"), new User(this, "bob")));
            for (int step = 0; step < 120; step++) {
                User user = users.get(random.nextInt(2));
                user.act();
                user.look();
            }
            refuses = false;
            for (int round = 0; round < 5; round++) {
                users.forEach(User::tidyUp);
            }
            for (User user : users) {
                assertThat(user.test.get(user.edit.unfinished())).isEmpty();
                assertThat(user.shown()).isEqualTo(stored.values());
            }
            assertThat(entered).allMatch(value -> applied.contains(value) || withdrawn.contains(value), "is not lost");
        }
    }

    private static final class User extends Desk.Stub<Long, Order> {
        final Set<String> seen = ConcurrentHashMap.newKeySet();
        final Queue<Order> pushes = new ConcurrentLinkedQueue<>();
        final World world;
        final Random random;
        final String name;
        final Records<Long, Order> orders =
                Records.of("orders", Order.class, Order::id, this).versionedBy(Order::version);
        final Query<None, Order> one = Query.of(
                "order", (None none, AsyncContext context) -> list(context).get(0));
        final AsyncAction<Order, Order> save;
        final Form<Long, Order> edit;
        final OpenForm<Order> form;
        volatile boolean online = true;
        TestStore test;
        Path folder;

        User(World world, String name) {
            this.world = world;
            this.random = world.random;
            this.name = name;
            AsyncAction<Order, Order> plain = AsyncAction.of(
                            "save",
                            (Order sent, AsyncContext context) ->
                                    world.write(this, sent, context.version().orElseThrow()))
                    .versioned("orders", Order::id, Order::version, Order::version)
                    .updates((sent, saved) -> newer(saved))
                    .durable();
            save = world.kind == Kind.OPTIMISTIC_PUT ? plain.optimistic(sent -> one.patch(NONE, old -> sent)) : plain;
            edit = world.kind == Kind.TABLE
                    ? orders.form("edit", FIELDS, FormsModelTest::build)
                    : Form.of(
                                    "edit",
                                    (Long id) -> one.observe(NONE).map(AsyncState::data),
                                    FIELDS,
                                    FormsModelTest::build)
                            .submitsTo(save);
            form = edit.at(1L);
            folder = world.root.resolve(name);
            start();
        }

        private Patch newer(Order order) {
            return world.kind == Kind.TABLE
                    ? orders.put(order)
                    : one.patch(NONE, old -> old.version < order.version ? order : old);
        }

        void requireOnline() throws ConnectException {
            if (!online) {
                throw new ConnectException();
            }
        }

        @Override
        public List<Order> list(AsyncContext context) throws ConnectException {
            requireOnline();
            return List.of(world.stored);
        }

        @Override
        public Optional<Order> read(Long key, AsyncContext context) throws ConnectException {
            return list(context).stream().findFirst();
        }

        @Override
        public Optional<Order> update(Long key, Order before, Order after, AsyncContext context) throws Exception {
            return Optional.of(world.write(this, after, String.valueOf(before.version)));
        }

        private void start() {
            Persistence.Builder saved = savingIn(folder);
            test = TestStore.of(
                    world.kind == Kind.TABLE
                            ? saved.records(orders).build()
                            : saved.query(one, None.class, TypeToken.get(Order.class))
                                    .drafts(edit, Long.class, Order.class)
                                    .writes(save, Order.class)
                                    .build(),
                    Effect.on(AsyncAction.anyRejected(), (failed, store) -> {}));
            test.dispatch(Session.begin(name));
            test.values(form.isDirty());
            look();
        }

        private List<Field<Order, String>> cells() {
            return Stream.concat(
                            Stream.of(TITLE, NOTE),
                            test.get(form.keys(LINES)).stream()
                                    .flatMap(key -> Stream.of(LINES.at(key, ITEM), LINES.at(key, MEMO))))
                    .toList();
        }

        Map<String, String> shown() {
            return cells().stream()
                    .collect(Collectors.toMap(Field::name, cell -> String.valueOf(test.get(form.value(cell)))));
        }

        void look() {
            test.settle();
            seen.addAll(shown().values());
            for (Field<Order, String> cell : cells()) {
                if (test.get(form.hasConflict(cell))) {
                    seen.add(String.valueOf(test.get(form.theirs(cell))));
                }
                String message = test.get(form.message(cell));
                world.expect(
                        !message.startsWith("Not ") || message.equals("Not " + test.get(form.value(cell))),
                        cell + " has the message " + message);
            }
            assertThat(test.get(edit.unfinished()).isEmpty()).as("finished").isNotEqualTo(test.get(form.isDirty()));
            assertThat(world.faults).isEmpty();
        }

        private void tell(String what) {
            world.story.add(name + " " + what);
        }

        private <T> T pick(List<T> all) {
            return all.get(random.nextInt(all.size()));
        }

        private String enter() {
            String value = (random.nextInt(7) == 0 ? "bad" : "") + name + world.count++;
            world.entered.add(value);
            seen.add(value);
            return value;
        }

        /** Returns the user's own values that an action takes out of the form. */
        private List<String> giveUp(String what, Action action) {
            tell(what + " in " + new TreeMap<>(shown()));
            List<String> gone = new ArrayList<>(shown().values());
            test.dispatch(action);
            // Until it is loaded again, a record shows as it was last seen.
            gone.removeAll(test.get(form.isValid()) ? shown().values() : List.of());
            gone.removeIf(value -> !value.contains(name));
            world.withdrawn.addAll(gone);
            return gone;
        }

        void act() throws IOException {
            List<String> keys = test.get(form.keys(LINES));
            int choice = random.nextInt(100);
            if (!test.get(form.isValid()) || choice < 10) {
                tell(online ? "is offline" : "is online");
                online = !online;
                test.advance(Duration.ofSeconds(online ? 20 : 0));
            } else if (choice < 35) {
                Field<Order, String> cell = pick(cells());
                String value = enter();
                giveUp("types " + value + " into " + cell, form.set(cell, value));
            } else if (choice < 41) {
                Line line = new Line("k" + world.count++, enter(), enter());
                giveUp("adds " + line, form.add(LINES, line));
            } else if (choice < 49 && !keys.isEmpty()) {
                String key = pick(keys);
                giveUp(
                        (choice < 45 ? "removes " : "moves ") + key,
                        choice < 45 ? form.remove(LINES, key) : form.move(LINES, key, random.nextInt(keys.size())));
            } else if (choice < 69) {
                tell("submits");
                test.dispatch(form.submit());
            } else if (choice < 84) {
                hearPushes(1 + random.nextInt(3));
            } else if (choice < 92) {
                giveUp(choice < 88 ? "keeps mine" : "takes theirs", choice < 88 ? form.keepMine() : form.takeTheirs());
            } else if (choice < 96) {
                discard(choice < 94);
            } else {
                interrupt(choice < 98);
            }
        }

        private void hearPushes(int most) {
            for (int i = 0; i < most && online && !pushes.isEmpty(); i++) {
                tell("hears " + pushes.peek());
                test.dispatch(newer(pushes.remove()).commit());
                look();
            }
        }

        private void discard(boolean aWriteToo) {
            Entities<String, Outbox.Unsent> unsent = test.get(Outbox.unsent());
            List<String> gone = new ArrayList<>(giveUp("discards the draft", form.discard()));
            if (aWriteToo && !unsent.isEmpty()) {
                int at = random.nextInt(unsent.size());
                gone.addAll(giveUp(
                        "discards write " + at + " of " + unsent.size(),
                        Action.batch(Outbox.discard(unsent.keyAt(at)), form.discard())));
            }
            gone.stream()
                    .filter(value -> !world.applied.contains(value) && test.get(form.isValid()))
                    .forEach(world.banned::add);
        }

        private void interrupt(boolean crashes) throws IOException {
            tell(crashes ? "crashes" : "is signed out for a while");
            if (crashes) {
                test.advance(Duration.ofSeconds(1));
                folder = Desk.crashed(folder, world.root.resolve(name + world.count++));
                test.close();
                start();
            } else {
                test.dispatch(Action.batch(Session.end(new IOException("expired")), Session.begin("guest")));
                assertThat(test.get(edit.unfinished())).isEmpty();
                test.dispatch(Session.begin(name));
            }
        }

        void tidyUp() {
            tell("tidies up");
            online = true;
            test.advance(Duration.ofSeconds(61));
            look();
            hearPushes(Integer.MAX_VALUE);
            giveUp("keeps mine", form.keepMine());
            if (test.get(form.isDirty())) {
                test.dispatch(form.submit());
            }
            look();
        }
    }
}
