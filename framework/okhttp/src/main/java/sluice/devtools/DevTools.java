package sluice.devtools;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import okhttp3.HttpUrl;
import sluice.store.Feature;
import sluice.store.Setup;
import sluice.store.internal.Checks;

/**
 * Shows a store in Redux DevTools, through the relay of {@code @redux-devtools/cli}. Add it to the store, in
 * development only: whoever can reach the relay can read the state and reset it. Immutable, and usable on any thread.
 *
 * <p>The monitor can jump, reset, commit, revert and pause. These work from the bridge's own history; no state or
 * action is ever built from what the socket sends. While the relay is away the bridge tries again every 2 s, silently.
 */
public final class DevTools implements Feature {
    final String name;
    final HttpUrl url;
    final Set<String> redacted;
    final int maxAge;

    private DevTools(Builder builder) {
        name = builder.name;
        url = builder.url;
        redacted = Set.copyOf(builder.redacted);
        maxAge = builder.maxAge;
    }

    /** Returns a builder for an instance of this name in the monitor. */
    public static Builder builder(String name) {
        return new Builder(name);
    }

    @Override
    public void install(Setup setup) {
        Bridge bridge = new Bridge(this, setup.store());
        setup.onClose(bridge::close);
        bridge.start();
    }

    /** Collects the settings. Use it on one thread. */
    public static final class Builder {
        private final String name;
        private final Set<String> redacted =
                new HashSet<>(Set.of("password", "secret", "token", "authorization", "cookie"));
        private HttpUrl url = relayAt("127.0.0.1", 8000);
        private int maxAge = 50;

        private Builder(String name) {
            this.name = requireNonNull(name, "name");
        }

        private static HttpUrl relayAt(String host, int port) {
            return new HttpUrl.Builder()
                    .scheme("http")
                    .host(host)
                    .port(port)
                    .encodedPath("/socketcluster/")
                    .build();
        }

        /** Sets where the relay listens. The default is 127.0.0.1, port 8000. */
        public Builder relay(String host, int port) {
            url = relayAt(host, port);
            return this;
        }

        /**
         * Hides every field, map entry and slice whose name contains one of these words, in any case. Always hidden are
         * password, secret, token, authorization and cookie.
         */
        public Builder redact(String... words) {
            Stream.of(words).forEach(word -> redacted.add(word.toLowerCase(Locale.ROOT)));
            return this;
        }

        /**
         * Sets how many actions are kept to jump to, and to send to a monitor that connects late. The default is 50.
         */
        public Builder maxAge(int actions) {
            Checks.that(actions >= 1, "maxAge must be at least 1: " + actions);
            maxAge = actions;
            return this;
        }

        /** Returns the feature to add to a store. */
        public DevTools build() {
            return new DevTools(this);
        }
    }
}
