package sluice.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;

import java.util.List;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.testing.TestStore;

class FailingPatchTest {
    static final Query<None, List<String>> NOTES = Query.of("notes", context -> List.of("milk"));

    @Test
    void itIsPassedOverAndReportedOnceHoweverOftenItIsReplayed() {
        AsyncAction<String, String> add = AsyncAction.of("add", (String text, AsyncContext context) -> text)
                .optimistic(text -> NOTES.patch(NONE, all -> List.of(all.get(5))));
        try (TestStore test = TestStore.of()) {
            test.hold(add);
            test.values(NOTES.observe(NONE));

            assertThatThrownBy(() -> test.dispatch(add.with("tea")))
                    .hasMessageContainingAll("A patch of 'notes' failed", "IndexOutOfBounds");
            test.dispatch(NOTES.setData(NONE, List.of("bread")));

            assertThat(test.get(NOTES.data(NONE))).contains(List.of("bread"));
        }
    }

    @Test
    void oneThatFailsOnlyInAReplayIsReportedToo() {
        AsyncAction<String, String> add = AsyncAction.of("add", (String text, AsyncContext context) -> text)
                .optimistic(text -> NOTES.patch(NONE, all -> List.of(all.get(0), text)));
        try (TestStore test = TestStore.of()) {
            test.hold(add);
            test.values(NOTES.observe(NONE));
            test.dispatch(add.with("tea"));

            assertThatThrownBy(() -> test.dispatch(NOTES.setData(NONE, List.of())))
                    .hasMessageContaining("A patch of 'notes' failed");
        }
    }
}
