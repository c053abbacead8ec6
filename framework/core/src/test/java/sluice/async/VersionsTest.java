package sluice.async;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ConnectException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sluice.store.Reset;
import sluice.testing.TestStore;

class VersionsTest {
    record Issue(long id, String text, String version) {}

    final Map<Long, Integer> versions = new HashMap<>();
    final List<String> sent = new ArrayList<>();
    final Deque<Exception> failures = new ArrayDeque<>();
    String form = "%d";
    String theirs;
    final AsyncAction<Issue, Issue> save = AsyncAction.of("save", (Issue issue, AsyncContext context) -> {
                if (!failures.isEmpty()) {
                    throw failures.remove();
                }
                sent.add(context.version().orElse("none"));
                if (issue.text.equals("taken")) {
                    throw new IllegalStateException("409");
                }
                return new Issue(
                        issue.id,
                        theirs != null ? theirs : issue.text,
                        form.formatted(versions.merge(issue.id, 1, Integer::sum) + 1));
            })
            .versioned("issues", Issue::id, Issue::version, Issue::version)
            .durable();
    final TestStore test = TestStore.of(
            Writes.inMemory(), RetryHint.classify(IllegalStateException.class, failure -> RetryHint.conflict()));

    @AfterEach
    void close() {
        test.close();
    }

    @Test
    void noneThatAQueuedWriteNeedsIsDropped() {
        failures.add(new ConnectException());
        for (String text : List.of("closed", "assigned")) {
            LongStream.range(0, 1300).forEach(id -> test.store().dispatch(save.with(new Issue(id, text, "1"))));
        }
        test.advance(ofMinutes(1));

        assertThat(sent.subList(1300, 2600)).containsOnly("2");
    }

    @Test
    void theOldestThatNothingNeedsAreDropped() {
        LongStream.range(0, 1300).forEach(id -> test.dispatch(save.with(new Issue(id, "closed", "1"))));
        sent.clear();

        LongStream.of(0, 400).forEach(id -> test.dispatch(save.with(new Issue(id, "assigned", "1"))));

        assertThat(sent).containsExactly("1", "2");
    }

    @ParameterizedTest
    @CsvSource({"%d,true,1", "W/\"%d\",true,W/\"1\"", "%d,false,3", "2030-01-0%d,true,2030-01-03"})
    void aRepeatThatSkipsAVersionMayHoldSomeoneElses(String form, boolean replyIsLost, String next) {
        this.form = form;
        theirs = "theirs";
        failures.add(replyIsLost ? new IOException() : new ConnectException());
        test.dispatch(save.with(new Issue(1, "a", form.formatted(1))));
        test.dispatch(save.with(new Issue(1, "b", form.formatted(1))));
        versions.put(1L, 1);

        test.advance(ofMinutes(1));

        assertThat(sent).containsExactly(form.formatted(1), next);
    }

    @Test
    void aWriteWithoutAVersionIsACreateAndTheNextFollowsIt() {
        test.dispatch(save.with(new Issue(1, "a", null)));
        test.dispatch(save.with(new Issue(1, "b", null)));

        assertThat(sent).containsExactly("none", "2");
    }

    @Test
    void aRepeatThatIsAnsweredWithWhatWasSentIsOnesOwnHoweverVersionsRise() {
        form = "%d00";
        failures.add(new IOException());
        List.of("a", "b").forEach(text -> test.dispatch(save.with(new Issue(1, text, "100"))));

        test.advance(ofMinutes(1));

        assertThat(sent).containsExactly("100", "200");
    }

    @Test
    void aConflictThatChangesNothingCostsNoLaterEdit() {
        test.values(save.error());
        List.of("a", "taken", "c").forEach(text -> test.dispatch(save.with(new Issue(1, text, "1"))));

        assertThat(sent).containsExactly("1", "2", "2");
    }

    @Test
    void aMergeOutlastsAnOutage() {
        AsyncAction<Issue, Issue> merging = save.onConflict((mine, context) -> {
            if (context.attempt() < 15) {
                throw new IOException();
            }
            return Optional.of(new Issue(1, "free", "1"));
        });
        test.dispatch(merging.with(new Issue(1, "taken", "1")));

        test.advance(ofMinutes(20));

        assertThat(test.get(merging.data())).map(Issue::text).contains("free");
    }

    @ParameterizedTest
    @CsvSource({"theirs", "3"})
    void aRepeatAfterAResetMayHoldSomeoneElsesToo(String theirText) {
        theirs = theirText;
        failures.add(new IOException());
        test.dispatch(save.with(new Issue(1, "a", "1")));
        test.dispatch(save.with(new Issue(1, "b", "1")));
        versions.put(1L, 1);

        test.dispatch(new Reset());

        assertThat(sent).containsExactly("1", "1");
    }

    @Test
    void aServerThatCountsInHundredsSkipsNoVersion() {
        form = "%d00";
        theirs = "as the server spells it";
        List<Outbox.Write<Issue>> found = Stream.of("a", "b")
                .map(text -> new Outbox.Write<>(text, Optional.empty(), save, new Issue(1, text, "100")))
                .toList();

        TestStore.of(Outbox.backedBy(new Writes(), found)).close();

        assertThat(sent).containsExactly("100", "200");
    }
}
