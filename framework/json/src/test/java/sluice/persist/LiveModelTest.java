package sluice.persist;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sluice.async.Outbox;
import sluice.async.RunEvent;
import sluice.persist.LiveServer.Card;
import sluice.store.Reset;

/**
 * The lifecycle model with two clients of one server: temporary ids, versions, pushes that are late or dropped, lost
 * replies, Resets, restarts, and crashes before any disk step. No temporary id may reach the server, no record be
 * created twice, no edit be overwritten or lost in silence, and both must end equal to the server. For more seeds:
 * {@code -Dseeds=5000}.
 */
class LiveModelTest {
    final LiveServer server = new LiveServer();
    final Set<String> promised = new HashSet<>();
    final Set<String> told = new HashSet<>();
    final LiveClient[] clients = new LiveClient[2];
    Random random;
    boolean echoes;
    boolean crashing;
    int words;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 24));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void bothClientsEndEqualToTheServerAndNoEditIsLost(int seed) {
        random = new Random(seed * 7919L);
        echoes = seed % 2 == 0;
        boolean oneWriter = seed % 3 == 0;
        launch(0, Map.of());
        launch(1, Map.of());
        crashing = true;
        for (int step = 0; step < 200; step++) {
            int who = random.nextInt(2);
            step(who, who == 0 || !oneWriter);
            if (clients[who].crashedWith != null) {
                launch(who, clients[who].close());
            }
            if (echoes) {
                assertThat(clients[who].shown())
                        .extracting(card -> card.words().get(0))
                        .doesNotHaveDuplicates();
            }
        }
        crashing = false;
        IntStream.of(0, 1, 0, 1).forEach(who -> clients[who].catchUp());
        assertThat(server.faults).isEmpty();
        assertThat(promised)
                .isNotEmpty()
                .allMatch(word -> server.taken.contains(word) || told.contains(word), "arrived, or was rejected");
        // Without an echo, a record may have been edited in both of its rows.
        assertThat(oneWriter && echoes ? server.conflicts : 0)
                .as("conflicts of one client with itself")
                .isZero();
        for (LiveClient client : clients) {
            assertThat(client.test.get(Outbox.waiting())).isZero();
            assertThat(client.shown().stream()
                            .map(card -> content(
                                    card.withId(real(client, card.id())).withParent(real(client, card.parent())))))
                    .containsExactlyInAnyOrderElementsOf(server.cards.values().stream()
                            .map(LiveModelTest::content)
                            .toList());
            client.close();
        }
    }

    private static List<Object> content(Card card) {
        return List.of(card.id(), card.parent(), card.words(), card.version());
    }

    private static long real(LiveClient client, long id) {
        return client.test.get(LiveClient.IDS.real(id)).orElseThrow();
    }

    private void step(int who, boolean writes) {
        LiveClient client = clients[who];
        List<Card> shown = client.shown();
        Card card = shown.isEmpty() || !writes
                ? null
                : shown.get(shown.size() - 1 - random.nextInt(Math.min(3, shown.size())));
        switch (random.nextInt(20)) {
            case 0, 1 -> {
                if (writes) {
                    client.add(
                            "w" + ++words + (random.nextInt(8) == 0 ? "!" : ""),
                            card != null && random.nextBoolean() ? card.id() : 0);
                }
            }
            case 2, 3, 4, 5 ->
                Optional.ofNullable(card)
                        .ifPresent(it ->
                                client.test.dispatch(client.save.with(it.with(List.of("w" + ++words), it.version()))));
            case 6 ->
                Optional.ofNullable(card)
                        .filter(it -> random.nextBoolean())
                        .ifPresent(it -> client.test.dispatch(client.delete.with(it.id())));
            case 7, 8, 9 -> IntStream.rangeClosed(0, random.nextInt(3)).forEach(i -> client.push());
            case 10, 11, 12 -> {
                if (!client.replies.isEmpty()) {
                    client.reply(random.nextInt(client.replies.size()));
                }
            }
            case 13, 14, 15 -> client.test.advance(ofSeconds(random.nextBoolean() ? 1 : 70));
            case 16, 17 -> changeTheWeather(client);
            case 18 -> client.test.dispatch(random.nextBoolean() ? new Reset() : client.list.refetch(NONE));
            default -> {
                if (random.nextBoolean()) {
                    client.drop();
                } else {
                    launch(who, client.close());
                }
            }
        }
    }

    private void changeTheWeather(LiveClient client) {
        client.online = random.nextInt(4) > 0;
        client.slow = random.nextBoolean();
        client.losesReplies = random.nextInt(5) == 0;
    }

    private void launch(int who, Map<String, String> files) {
        LiveClient client = new LiveClient(server, echoes, files, event -> {
            if (event.argument() instanceof Card card && event instanceof RunEvent.Queued) {
                promised.add(card.words().get(card.words().size() - 1));
            } else if (event.argument() instanceof Card card && event instanceof RunEvent.Rejected) {
                told.addAll(card.words());
            }
        });
        clients[who] = client;
        changeTheWeather(client);
        client.disk.step = () -> {
            if (crashing && client.crashedWith == null && random.nextInt(60) == 0) {
                client.crashedWith = client.disk.files();
            }
        };
    }
}
