package sluice.async;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import sluice.store.Slice;
import sluice.testing.TestStore;

class SettingsTest {
    static final AsyncAction<String, String> SIGN_IN =
            AsyncAction.of("signIn", (String password, AsyncContext context) -> "key of " + password);

    @Test
    void withoutDataTheResultReachesTheHandleAlone() {
        AsyncAction<String, String> signIn = SIGN_IN.withoutData();
        try (TestStore test = TestStore.of()) {
            assertThat(test.run(signIn.with("a"))).isCompletedWithValue("key of a");
            assertThat(test.get(signIn.status())).isEqualTo(AsyncState.Status.FULFILLED);
            assertThat(test.get(signIn.data())).isEmpty();
        }
    }

    @Test
    void aSecretActionShowsNeitherArgumentNorResultAndCannotBeSaved() {
        AsyncAction<String, String> signIn = SIGN_IN.secret().latest();
        try (TestStore test = TestStore.of()) {
            assertThat(test.run(signIn.with("hunter2"))).isCompletedWithValue("key of hunter2");
            assertThat(test.store().state()).asString().doesNotContain("hunter2");
            assertThat(test.actions().toString()).contains("Fulfilled").doesNotContain("hunter2");
        }
        assertThat(SIGN_IN.with("hunter2")).asString().contains("hunter2");
        assertThatThrownBy(() -> SIGN_IN.secret().durable()).hasMessageContaining("both secret and durable");
    }

    @Test
    void aRestoredOwnersDataStaysForThemAlone() {
        Slice<String> diary = Slice.of("diary", "").on(Session.Ended.class, (text, ended) -> "");
        for (String user : List.of("ann", "bob")) {
            try (TestStore test = TestStore.of(diary, Session.restoreOwner("ann"))) {
                test.dispatch(diary.set("restored"));
                assertThat(test.get(Session.owner())).contains("ann");
                assertThat(test.get(Session.user())).isEmpty();

                test.dispatch(Session.begin(user));

                assertThat(test.get(diary)).isEqualTo(user.equals("ann") ? "restored" : "");
            }
        }
    }
}
