package sluice.demo.status;

import static java.time.Duration.ofSeconds;

import java.time.Instant;
import sluice.auth.Auth;
import sluice.auth.Tokens;
import sluice.http.Http;
import sluice.store.Action;
import sluice.store.Effect;
import sluice.store.Feature;
import sluice.store.Selector;
import sluice.store.Slice;

/** The features that connect a store to a server. Usable on any thread. */
public final class Backend {
    private record SignInLost() implements Action {}

    private static final Auth AUTH =
            Auth.builder().refreshAt("/token").onRefused(new SignInLost()).build();

    /** Whether the server pushes its changes. */
    public static final Slice<Boolean> PUSHES = Slice.of("pushes", false);

    static final Slice<String> ADDRESS = Slice.of("server", "");
    private static final Slice<Integer> RENEWALS =
            Slice.of("renewals", 0).on(Auth.Refreshed.class, (count, event) -> count + 1);

    private Backend() {}

    /** Connects to a server that needs no sign-in. */
    public static Feature open(String url) {
        return Feature.of(RENEWALS, PUSHES, Http.builder(url).build(), setup -> setup.preload(ADDRESS, url));
    }

    /** Connects to the built-in server, and trades the secret of this launch for short-lived tokens. */
    public static Feature signedIn(String url, String secret) {
        // The secret serves as the first refresh token, so the first call fetches a real one by itself.
        Action signIn = AUTH.signIn(Tokens.of("none", secret)
                .expiresIn(ofSeconds(1))
                .receivedAt(Instant.EPOCH)
                .forUser("local"));
        return Feature.of(
                RENEWALS,
                PUSHES,
                Http.builder(url).use(AUTH).build(),
                Effect.on(SignInLost.class, (lost, store) -> store.dispatch(signIn)),
                setup -> {
                    setup.preload(ADDRESS, "the built-in server");
                    setup.store().dispatch(signIn);
                });
    }

    /** Returns a selector of how many access tokens this launch has been given. */
    public static Selector<Integer> renewals() {
        return RENEWALS;
    }

    /** Returns a selector of what to call the server in a message. */
    public static Selector<String> address() {
        return ADDRESS;
    }
}
