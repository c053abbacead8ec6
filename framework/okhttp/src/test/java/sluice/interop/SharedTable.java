package sluice.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.records.Unsaved.Status.CONFLICT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import okhttp3.Response;
import sluice.async.ServerIds;
import sluice.async.Session;
import sluice.http.Http;
import sluice.interop.RecordsTest.Contact;
import sluice.persist.Persistence;
import sluice.records.Records;
import sluice.records.Unsaved;
import sluice.testing.TestStore;

/**
 * The seeded model on a real server: three users edit, lose calls, decide, crash and sign out at random. Each value is
 * unique, and a fourth store watches what the server makes of it.
 */
final class SharedTable {
    private final Records<Long, Contact> contacts;
    private final ServerIds<Long> ids;
    private final String url;
    private final Path root;
    private final Random random = new Random(1);
    private final Map<String, User> authors = new HashMap<>();
    private final Set<String> applied = new HashSet<>();
    private final Set<String> withdrawn = new HashSet<>();
    private final Set<String> insisted = new HashSet<>();
    private final Map<Long, Contact> stored = new HashMap<>();
    private boolean losesCalls = true;
    private int lost;
    private int conflicts;
    private int launches;
    private int interruptedWrites;

    SharedTable(String url, Records<Long, Contact> contacts, ServerIds<Long> ids, Path root) {
        this.root = root;
        this.url = url;
        this.contacts = contacts;
        this.ids = ids;
    }

    void play() throws IOException {
        List<User> users = Stream.generate(User::new).limit(3).toList();
        try (TestStore watcher = TestStore.of(Http.builder(url).build())) {
            for (int step = 0; step < 300; step++) {
                users.get(random.nextInt(3)).act();
                watch(watcher);
            }
            losesCalls = false;
            for (int turn = 0; turn < 30; turn++) {
                users.get(turn % 3).tidyUp();
                watch(watcher);
            }
            for (User user : users) {
                assertThat(user.test.run(contacts.refetch())).isCompleted();
                assertThat(user.test.get(contacts.unsaved())).isEmpty();
                assertThat(user.test.get(contacts.atHand()).stream()
                                .map(row -> row.withId(
                                        user.test.get(ids.real(row.id())).orElseThrow())))
                        .containsExactlyInAnyOrderElementsOf(stored.values());
            }
            assertThat(authors.keySet())
                    .allMatch(value -> applied.contains(value) || withdrawn.contains(value), "is not lost");
            assertThat(List.of(lost, conflicts, interruptedWrites)).allMatch(count -> count > 2);
        } finally {
            users.forEach(user -> user.test.close());
        }
    }

    private void watch(TestStore watcher) {
        assertThat(watcher.run(contacts.refetch())).isCompleted();
        Map<Long, Contact> before = Map.copyOf(stored);
        stored.clear();
        for (Contact row : watcher.get(contacts.atHand())) {
            stored.put(row.id(), row);
            Contact old = before.get(row.id());
            for (int field = 0; field < 2; field++) {
                String value = valuesOf(row).get(field);
                String replaced = old == null ? null : valuesOf(old).get(field);
                if (authors.containsKey(value) && !value.equals(replaced)) {
                    assertThat(applied.add(value) || insisted.contains(value))
                            .as(value + " is applied once, but comes again in " + row + ", after " + old)
                            .isTrue();
                    assertThat(replaced == null || authors.get(value).seen.contains(replaced))
                            .as(value + " has seen " + replaced)
                            .isTrue();
                }
            }
        }
    }

    private static List<String> valuesOf(Contact row) {
        return List.of(String.valueOf(row.name()), String.valueOf(row.email()));
    }

    private final class User {
        final Set<String> seen = new HashSet<>();
        Path folder = root.resolve("launch-" + launches++);
        TestStore test;
        boolean awaitsNewRow;

        User() {
            launch();
        }

        private void launch() {
            test = TestStore.of(
                    Http.builder(url)
                            .client(new OkHttpClient.Builder()
                                    .addInterceptor(this::carry)
                                    .build())
                            .build(),
                    Persistence.builder(folder).records(contacts).build());
            test.dispatch(Session.begin("user"));
            test.values(contacts.unsaved());
            test.store().subscribe(contacts.atHand(), rows -> rows.forEach(row -> seen.addAll(valuesOf(row))));
            test.run(contacts.refetch());
        }

        /** The next launch finds the files as they are now, without what closing would save. */
        private void crash() throws IOException {
            Path copy = root.resolve("launch-" + launches++);
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.toList()) {
                    Files.copy(file, copy.resolve(folder.relativize(file)));
                }
            }
            test.close();
            folder = copy;
            launch();
        }

        private void letAGuestIn() {
            test.dispatch(Session.begin("guest"));
            assertThat(test.get(contacts.unsaved())).isEmpty();
            test.dispatch(Session.begin("user"));
        }

        /** These servers ignore Idempotency-Key, so the reply to a create always arrives, with the row it points to. */
        private Response carry(Interceptor.Chain call) throws IOException {
            int fate = losesCalls && !awaitsNewRow ? random.nextInt(20) : 2;
            boolean creates = call.request().method().equals("POST");
            awaitsNewRow = creates && fate > 1;
            if (fate > 1) {
                return call.proceed(call.request());
            }
            if (fate == 1 && !creates) {
                call.proceed(call.request()).close();
            }
            lost++;
            throw new IOException("lost");
        }

        private String enter(String ending) {
            String value = "v" + authors.size() + ending;
            authors.put(value, this);
            seen.add(value);
            return value;
        }

        private void withdraw(List<String> values) {
            values.stream().filter(value -> authors.get(value) == this).forEach(withdrawn::add);
        }

        void act() throws IOException {
            List<Contact> rows = test.get(contacts.atHand()).asList();
            int choice = random.nextInt(24);
            if (choice < 1 || rows.isEmpty()) {
                test.dispatch(contacts.insert(new Contact(0, enter(""), enter("@example.com"), null, null)));
                return;
            }
            Contact row = rows.get(random.nextInt(rows.size()));
            if (choice < 5) {
                withdraw(valuesOf(row).subList(0, 1));
                test.dispatch(contacts.update(row.id(), old -> old.with(enter(""), old.email())));
            } else if (choice < 9) {
                withdraw(valuesOf(row).subList(1, 2));
                test.dispatch(contacts.update(row.id(), old -> old.with(old.name(), enter("@example.com"))));
            } else if (choice < 10) {
                withdraw(valuesOf(row));
                test.dispatch(contacts.delete(row.id()));
            } else if (choice < 13) {
                test.get(contacts.unsaved()).stream()
                        .findFirst()
                        .ifPresent(first -> decide(first, random.nextBoolean()));
            } else if (choice < 15) {
                test.run(contacts.refetch());
            } else if (choice >= 20) {
                interruptedWrites += test.get(contacts.unsaved()).size();
                if (choice < 22) {
                    crash();
                } else {
                    letAGuestIn();
                }
            } else {
                test.advance(Duration.ofSeconds(5));
            }
        }

        private void decide(Unsaved<Long, Contact> row, boolean insists) {
            List<String> mine = row.mine().map(SharedTable::valuesOf).orElse(List.of());
            if (row.status() == CONFLICT) {
                conflicts++;
                row.theirs().ifPresent(theirs -> seen.addAll(valuesOf(theirs)));
                insisted.addAll(mine);
            }
            if (!insists) {
                withdraw(mine);
            }
            test.dispatch(insists ? contacts.keepMine(row.key()) : contacts.discard(row.key()));
        }

        void tidyUp() {
            test.advance(Duration.ofSeconds(61));
            test.get(contacts.unsaved()).forEach(row -> decide(row, true));
        }
    }
}
