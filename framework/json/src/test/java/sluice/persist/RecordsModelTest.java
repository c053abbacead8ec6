package sluice.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.persist.BackEnd.savingIn;
import static sluice.persist.BackEnd.storedWrites;
import static sluice.records.Unsaved.Status.CONFLICT;
import static sluice.records.Unsaved.Status.REFUSED;
import static sluice.records.testing.TestClient.Kind.PUSH;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sluice.async.AsyncAction;
import sluice.async.ServerIds;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.records.Changes;
import sluice.records.Records;
import sluice.records.Unsaved;
import sluice.records.testing.TestClient;
import sluice.records.testing.TestServer;
import sluice.store.Effect;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.testing.TestStore;

/**
 * Three users edit one table at random, while messages are held, lost and reordered. Every value that a user enters is
 * unique, so the server's history tells what became of it. More seeds: -Dseeds=1000; chosen ones: -Dseed=7,9.
 */
class RecordsModelTest {
    record Card(long id, String tag, String left, String right, long version) {
        Card withId(long other) {
            return new Card(other, tag, left, right, version);
        }

        Card with(boolean onLeft, String value) {
            return new Card(id, tag, onLeft ? value : left, onLeft ? right : value, version);
        }

        List<String> values() {
            return List.of(left, right);
        }
    }

    record Note(String id, long card) {}

    static LongStream seeds() {
        String chosen = System.getProperty("seed");
        return chosen != null
                ? Stream.of(chosen.split(",")).mapToLong(Long::parseLong)
                : LongStream.concat(
                        LongStream.range(0, Long.getLong("seeds", 24)), LongStream.of(2406)); // An insert in conflict.
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void allConvergeAndNoEditIsLostOrAppliedTwice(long seed) throws IOException {
        Path root = BackEnd.CURRENT.newRoot();
        World world = new World(seed, root);
        try {
            world.play();
        } catch (AssertionError | RuntimeException failure) {
            throw new AssertionError("Seed " + seed + " fails after:\n" + String.join("\n", world.story), failure);
        } finally {
            world.users.forEach(user -> world.quietly(user.test));
            BackEnd.CURRENT.drop(root);
        }
    }

    private static final class World {
        final List<String> story = new ArrayList<>();
        final List<User> users = new ArrayList<>();
        final List<String> faults = new ArrayList<>();
        final Random random;
        final Path root;
        final boolean hasVersions;
        final boolean assignsIds;
        final boolean skipsAuthor;
        final ServerIds<Long> ids = ServerIds.ofLongs("cards");
        final Records<Long, Card> cards;
        final Records<String, Note> notes;
        final TestServer<Long, Card> server;
        final TestServer<String, Note> noteServer;

        /** Who has entered each value, and each new card's tag. */
        final Map<String, User> authors = new LinkedHashMap<>();

        final Set<String> applied = new HashSet<>();

        /** What its author has replaced or given up, and so need not arrive. */
        final Set<String> withdrawn = new HashSet<>();

        /** What was given up while it was out of line, and so must not arrive. */
        final Set<String> banned = new HashSet<>();

        /** What its author has chosen to send again. */
        final Set<String> insisted = new HashSet<>();

        /** For each value, the last one of someone else's that its author has typed over. */
        final Map<String, String> typedOver = new HashMap<>();

        final Map<Long, Card> lastStored = new HashMap<>();
        final Map<String, String> cardOfNote = new HashMap<>();
        final Map<Long, String> tags = new HashMap<>();
        boolean refuses = true;
        int count;

        World(long seed, Path root) {
            this.random = new Random(seed * 7919);
            this.root = root;
            this.hasVersions = seed % 2 == 0;
            this.assignsIds = seed / 2 % 2 == 0;
            this.skipsAuthor = seed % 5 == 4;
            Records<Long, Card> table = Records.of("cards", Card.class, Card::id, Desk.<Long, Card>nowhere());
            table = hasVersions ? table.versionedBy(Card::version) : table;
            table = assignsIds ? table.idsFromServer(ids, Card::withId) : table;
            cards = seed / 4 % 2 == 0 ? table : table.changesSince((cursor, context) -> Changes.forgotten());
            notes = Records.of("notes", Note.class, Note::id, Desk.<String, Note>nowhere())
                    .refersTo(cards, Note::card, (note, card) -> new Note(note.id, card));
            server = TestServer.of(cards);
            noteServer = TestServer.of(notes);
            // With many rows, a load is worked in beforehand.
            int rows = seed / 8 % 3 == 2 ? 150 : 3;
            server.pageSize(rows == 3 ? 2 : 140);
            for (long id = 1; id <= rows; id++) {
                server.put(new Card(id, "tag" + id, "left" + id, "right" + id, 1));
            }
            server.refuse(this::refusesOrNotes, "Bad");
            story.add("versions " + hasVersions + ", server's ids " + assignsIds + ", cursor " + (seed / 4 % 2 != 0));
        }

        private boolean refusesOrNotes(Card card) {
            noteDeletions();
            if (refuses && card.values().stream().anyMatch(value -> value.startsWith("bad"))) {
                return true;
            }
            Card old = lastStored.get(card.id);
            for (int side = 0; side < 2; side++) {
                String value = card.values().get(side);
                String replaced = old == null ? null : old.values().get(side);
                if (!value.equals(replaced)) {
                    // After a lost reply, a value that was put back looks as if the write had never arrived.
                    expect(
                            applied.add(value) || insisted.contains(value) || insisted.contains(replaced),
                            value + " is applied twice");
                    expect(!banned.contains(value), value + " arrives though it was given up");
                    expect(
                            replaced == null
                                    || !hasVersions
                                    || authors.get(value).seen.contains(replaced),
                            value + " overwrites " + replaced + " unseen");
                }
            }
            if (old != null) {
                lastStored.put(card.id, card);
            }
            return false;
        }

        private void noteDeletions() {
            Map<Long, Card> now = server.rows().stream().collect(Collectors.toMap(Card::id, card -> card));
            for (Card gone : lastStored.values()) {
                expect(
                        now.containsKey(gone.id)
                                || !hasVersions
                                || users.stream()
                                        .anyMatch(user -> user.deleted.contains(gone.tag)
                                                && user.seen.containsAll(gone.values())),
                        gone + " is deleted unseen");
            }
            lastStored.clear();
            lastStored.putAll(now);
            now.values().forEach(card -> tags.put(card.id, card.tag));
        }

        void expect(boolean holds, String otherwise) {
            if (!holds) {
                faults.add(otherwise);
            }
        }

        void play() throws IOException {
            for (String name : List.of("ann", "bob", "cy")) {
                users.add(new User(this, name));
            }
            for (int step = 0; step < 150; step++) {
                users.get(random.nextInt(3)).takeTurn();
                check();
            }
            if (skipsAuthor) {
                users.forEach(User::giveUp);
            }
            refuses = false;
            users.forEach(User::mendConnection);
            for (int round = 0; round < 12; round++) {
                users.forEach(User::tidyUp);
                check();
            }
            for (User user : users) {
                assertThat(user.test.get(cards.unsaved())).isEmpty();
                assertThat(user.test.get(notes.unsaved())).isEmpty();
                assertThat(storedWrites(user.folder)).isEmpty();
                assertThat(user.test.get(cards.all()).stream().map(card -> card.withId(user.realId(card))))
                        .as(user.name)
                        .containsExactlyInAnyOrderElementsOf(server.rows());
            }
            assertThat(authors.keySet().stream()
                            .filter(value -> !applied.contains(value) && !withdrawn.contains(value)))
                    .as("lost")
                    .isEmpty();
            Map<String, Long> sent = noteServer.rows().stream().collect(Collectors.toMap(Note::id, Note::card));
            assertThat(cardOfNote.keySet())
                    .allMatch(note -> sent.containsKey(note) || withdrawn.contains(note), "is not lost");
            sent.forEach((note, card) -> assertThat(card)
                    .as(note)
                    .isPositive()
                    .matches(id -> !tags.containsKey(id) || tags.get(id).equals(cardOfNote.get(note))));
        }

        private void check() {
            users.forEach(user -> user.test.settle());
            noteDeletions();
            assertThat(faults).isEmpty();
        }

        void quietly(TestStore test) {
            try {
                test.close();
            } catch (AssertionError afterTheFailure) {
                story.add(afterTheFailure.toString());
            }
        }
    }

    private static final class User {
        final Set<String> seen = new HashSet<>();
        final Set<String> deleted = new HashSet<>();
        final Set<String> firstTries = new HashSet<>();
        final World world;
        final Random random;
        final Records<Long, Card> cards;
        final String name;
        final Map<Long, Long> versions = new HashMap<>();
        final Set<Long> gone = new HashSet<>();
        TestClient<Long, Card> line;
        TestStore test;
        Path folder;
        boolean online;
        boolean hasGap;

        User(World world, String name) {
            this.world = world;
            this.random = world.random;
            this.cards = world.cards;
            this.name = name;
            this.folder = world.root.resolve(name);
            start();
        }

        private void start() {
            forget();
            online = true;
            hasGap = false;
            line = world.server.client();
            holdSome();
            test = TestStore.of(
                    line,
                    world.noteServer.client(),
                    savingIn(folder).records(cards, world.notes).build(),
                    Effect.on(
                            AsyncAction.anyRejected(),
                            (failed, store) -> tell("hears: " + failed.error().getMessage())));
            test.dispatch(Session.begin(name));
            test.values(world.notes.unsaved());
            test.store()
                    .subscribe(
                            Selector.combine(cards.all(), cards.unsaved(), Map::entry),
                            both -> look(both.getKey(), both.getValue()));
            test.settle();
        }

        private void forget() {
            versions.clear();
            gone.clear();
        }

        private void look(Entities<Long, Card> rows, Entities<Long, Unsaved<Long, Card>> unsaved) {
            Set<String> tags = new HashSet<>();
            for (Card card : rows) {
                seen.addAll(card.values());
                // After a lost reply, a create is known by its values, unless others have replaced them all.
                boolean isStrange =
                        card.id > 0 && card.values().stream().noneMatch(value -> world.authors.get(value) == this);
                world.expect(
                        isStrange || tags.add(card.tag) || world.insisted.contains(card.tag),
                        name + " sees " + card.tag + " twice");
                if (!unsaved.containsKey(card.id) && !world.insisted.contains(card.tag)) {
                    Long before = versions.put(card.id, card.version);
                    world.expect(
                            before == null || before <= card.version,
                            name + " sees " + card + " after version " + before);
                    world.expect(!gone.contains(card.id), name + " sees " + card + " again");
                }
            }
            versions.keySet().stream()
                    .filter(id -> !rows.containsKey(id) && !unsaved.containsKey(id))
                    .forEach(gone::add);
            unsaved.stream()
                    .filter(row -> row.status() == CONFLICT)
                    .forEach(row -> row.theirs().ifPresent(theirs -> lookAtConflict(row, theirs)));
        }

        private void lookAtConflict(Unsaved<Long, Card> row, Card theirs) {
            seen.addAll(theirs.values());
            row.mine()
                    .ifPresent(mine -> world.expect(
                            !row.fields().contains("left")
                                    || world.insisted.contains(theirs.left)
                                    || !theirs.left.equals(world.typedOver.get(mine.left)),
                            name + " has a conflict over " + theirs.left + ", which nobody has changed"));
        }

        long realId(Card card) {
            return test.get(world.ids.real(card.id)).orElseThrow();
        }

        private void tell(String what) {
            world.story.add(name + " " + what);
        }

        private String enter() {
            String value = (random.nextInt(6) == 0 ? "bad" : name) + world.count++;
            world.authors.put(value, this);
            seen.add(value);
            return value;
        }

        private <T> Optional<T> pick(List<T> all) {
            return all.isEmpty() ? Optional.empty() : Optional.of(all.get(random.nextInt(all.size())));
        }

        /** Some servers push a change to all but its author. */
        void takeTurn() throws IOException {
            List<TestClient.Message> before = line.held();
            act();
            test.settle();
            if (world.skipsAuthor) {
                line.held().stream()
                        .filter(one -> one.kind() == PUSH && !before.contains(one))
                        .forEach(TestClient.Message::drop);
            }
        }

        private void act() throws IOException {
            Optional<Card> card = pick(test.get(cards.all()).stream()
                    .filter(one -> one.id < 4 || one.id > 150 || one.tag.startsWith("new"))
                    .sorted(Comparator.comparing(Card::tag))
                    .toList());
            int choice = random.nextInt(100);
            if (choice < 19) {
                card.ifPresent(this::edit);
            } else if (choice < 22) {
                test.get(cards.unsaved()).forEach(this::typeBack);
            } else if (choice < 29) {
                insert();
            } else if (choice < 32) {
                card.ifPresent(this::delete);
            } else if (choice < 36) {
                card.ifPresent(this::addNote);
            } else if (choice < 44) {
                pick(test.get(cards.unsaved()).asList()).ifPresent(this::decide);
            } else if (choice < 77) {
                pick(line.held()).ifPresent(this::pass);
            } else if (choice < 82) {
                holdSome();
            } else if (choice < 88) {
                tell("waits");
                test.advance(Duration.ofMillis(random.nextInt(2000)));
            } else if (choice < 91) {
                tell("reloads");
                test.dispatch(cards.invalidate());
            } else if (choice < 95) {
                online = !online;
                tell(online ? "is online" : "is offline");
                line.setOnline(online);
            } else {
                interrupt(choice - 95);
            }
        }

        private void interrupt(int how) throws IOException {
            if (how < 2) {
                tell("crashes");
                folder = Desk.crashed(folder, world.root.resolve(name + world.count++));
                test.close();
                start();
            } else if (how == 2) {
                tell("has the server forget its cursors");
                world.server.forgetCursors();
            } else {
                tell(how == 3 ? "resets" : "lets a guest in");
                forget();
                test.dispatch(how == 3 ? new Reset() : Session.begin("guest"));
                world.expect(how == 3 || test.get(cards.unsaved()).isEmpty(), "a guest sees edits");
                forget();
                test.dispatch(Session.begin(name));
            }
        }

        /** Without versions nothing can tell that pushes have changed places, so there they stay in order. */
        private void holdSome() {
            TestClient.Kind[] kinds = Stream.of(TestClient.Kind.values())
                    .filter(kind -> random.nextBoolean()
                            || (kind == PUSH && world.skipsAuthor)
                            || (kind == PUSH
                                    && !world.hasVersions
                                    && firstPush().isPresent()))
                    .toArray(TestClient.Kind[]::new);
            tell("holds " + List.of(kinds));
            line.hold(kinds);
        }

        private Optional<TestClient.Message> firstPush() {
            return line.held().stream().filter(one -> one.kind() == PUSH).findFirst();
        }

        private void pass(TestClient.Message chosen) {
            TestClient.Message message =
                    chosen.kind() == PUSH && !world.hasVersions ? firstPush().orElseThrow() : chosen;
            if (random.nextInt(6) == 0 && !(world.skipsAuthor && message.kind() == PUSH)) {
                tell("loses " + message);
                hasGap |= message.kind() == PUSH;
                message.drop();
            } else {
                tell("gets " + message);
                message.deliver();
            }
        }

        private void edit(Card card) {
            Card edited = card;
            int sides = 1 + random.nextInt(3);
            for (int side = 0; side < 2; side++) {
                if ((sides >> side & 1) == 1) {
                    String old = card.values().get(side);
                    String value = enter();
                    withdraw(old);
                    world.typedOver.put(value, world.authors.get(old) == this ? world.typedOver.get(old) : old);
                    if (value.startsWith("bad") && world.authors.get(old) != this) {
                        firstTries.add(value);
                    }
                    edited = edited.with(side == 0, value);
                }
            }
            Card result = edited;
            tell("edits " + result);
            test.dispatch(cards.update(card.id, old -> result));
        }

        /** Restores what a refused value has replaced, as with Ctrl+Z. */
        private void typeBack(Unsaved<Long, Card> row) {
            String bad = row.mine().map(Card::left).orElse("");
            String old = world.typedOver.get(bad);
            if (row.status() == REFUSED
                    && row.fields().equals(Set.of("left"))
                    && old != null
                    && firstTries.contains(bad)) {
                tell("types " + old + " back over " + bad);
                withdraw(bad);
                world.banned.add(bad);
                test.dispatch(cards.update(row.key(), card -> card.with(true, old)));
            }
        }

        private void withdraw(String value) {
            if (world.authors.get(value) == this) {
                world.withdrawn.add(value);
            }
        }

        private void insert() {
            int number = world.count++;
            Card card = new Card(world.assignsIds ? 0 : 1000 + number, "new" + number, enter(), enter(), 0);
            tell("inserts " + card);
            test.dispatch(cards.insert(card));
        }

        private void delete(Card card) {
            tell("deletes " + card);
            card.values().forEach(this::withdraw);
            deleted.add(card.tag);
            test.dispatch(cards.delete(card.id));
        }

        private void addNote(Card card) {
            String note = "note" + world.count++;
            tell("adds " + note + " to " + card);
            world.cardOfNote.put(note, card.tag);
            test.dispatch(world.notes.insert(new Note(note, card.id)));
        }

        private void decide(Unsaved<Long, Card> row) {
            if (random.nextBoolean()) {
                insist(row);
            } else {
                yieldIn(row);
            }
        }

        /** Some of it has arrived, and nothing will say so. */
        void giveUp() {
            test.get(cards.unsaved())
                    .forEach(row -> test.get(cards.unsaved()).get(row.key()).ifPresent(this::yieldIn));
        }

        private void yieldIn(Unsaved<Long, Card> row) {
            boolean discards = row.status() != CONFLICT || random.nextBoolean();
            tell((discards ? "discards " : "keeps theirs in ") + row);
            row.mine().ifPresent(mine -> {
                for (int side = 0; side < 2; side++) {
                    String value = mine.values().get(side);
                    if (row.fields().contains(side == 0 ? "left" : "right")
                            || discards
                            || row.theirs().isEmpty()) {
                        withdraw(value);
                    }
                    if (row.status() == REFUSED
                            && value.startsWith("bad")
                            && row.fields().contains(side == 0 ? "left" : "right")) {
                        world.banned.add(value);
                    }
                }
            });
            test.dispatch(discards ? cards.discard(row.key()) : cards.takeTheirs(row.key()));
            test.get(cards.all()).get(row.key()).ifPresent(left -> world.banned.removeAll(left.values()));
        }

        private void insist(Unsaved<Long, Card> row) {
            tell("insists on " + row);
            if (row.status() == CONFLICT) {
                row.mine().ifPresent(mine -> {
                    world.insisted.addAll(mine.values());
                    if (row.theirs().isEmpty()) {
                        world.insisted.add(mine.tag);
                    }
                });
            }
            test.dispatch(row.status() == CONFLICT ? cards.keepMine(row.key()) : cards.retry(row.key()));
        }

        /** Only a lost push gives cause for a load. */
        void mendConnection() {
            tell("gets all that is held");
            line.release();
            line.setOnline(true);
            if (hasGap) {
                test.dispatch(cards.invalidate());
            }
        }

        void tidyUp() {
            test.advance(Duration.ofSeconds(61));
            test.get(cards.unsaved())
                    .forEach(row -> test.get(cards.unsaved()).get(row.key()).ifPresent(this::insist));
            for (Unsaved<String, Note> note : test.get(world.notes.unsaved())) {
                if (note.status() == REFUSED) {
                    assertThat(note.reason()).contains("was not created");
                    assertThat(test.get(cards.all()).containsKey(note.mine().orElseThrow().card))
                            .isFalse();
                    world.withdrawn.add(note.key());
                    test.dispatch(world.notes.discard(note.key()));
                }
            }
        }
    }
}
