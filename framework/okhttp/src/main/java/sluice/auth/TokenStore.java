package sluice.auth;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where tokens outlast a restart, such as a file or the system's keychain. It is called on a background thread, one
 * call at a time, and may be slow. What it throws reaches the store's error handler, and the sign-in goes on in memory.
 *
 * <p>It is loaded again before a refresh or a sign-out, in case another instance has changed it. Closing the store
 * waits for saves and not for loads: one that holds up a save is interrupted, and left behind if it does not give way.
 */
public interface TokenStore {
    /** Returns what was saved, with every property of the tokens. */
    Optional<Tokens> load() throws IOException;

    /** Saves tokens in place of any others, and returns once they are safe. */
    void save(Tokens tokens) throws IOException;

    /** Forgets the tokens. */
    void clear() throws IOException;

    /** Returns a token store that lasts as long as the instance. Any thread. */
    static TokenStore inMemory() {
        return new TokenStore() {
            private volatile @Nullable Tokens held;

            @Override
            public Optional<Tokens> load() {
                return Optional.ofNullable(held);
            }

            @Override
            public void save(Tokens tokens) {
                held = tokens;
            }

            @Override
            public void clear() {
                held = null;
            }
        };
    }

    /**
     * Returns a token store in a versioned JSON file, written atomically and readable by its owner alone. It is not
     * encrypted. A file that cannot be read is reported, and renamed rather than overwritten. Any thread.
     */
    static TokenStore inFile(Path file) {
        return new TokenFile(file.toAbsolutePath());
    }
}
