package sluice.keychain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import sluice.auth.TokenStore;
import sluice.auth.Tokens;
import sluice.auth.internal.RefreshLock;
import sluice.auth.internal.SavedTokens;
import sluice.auth.internal.SharedStore;
import sluice.store.Subscription;

/** Tokens in a vault, and the move from a file into it. */
final class KeychainTokens implements TokenStore, SharedStore {
    private final String name;
    private final SplitEntry entry;
    private final @Nullable Path former;

    /** An empty file that says that the entry could not be deleted at a sign-out, and must not sign anyone in. */
    private final Path signedOut;

    KeychainTokens(Vault vault, String name, @Nullable Path former, Path home) {
        this.signedOut = home.resolve(".sluice").resolve(name + ".signed-out");
        this.name = name;
        this.entry = new SplitEntry(vault, name);
        this.former = former;
    }

    @Override
    public Optional<Tokens> load() throws IOException {
        try (Subscription unused = turn()) {
            if (Files.exists(signedOut)) {
                entry.remove();
                Files.delete(signedOut);
            }
            Optional<Tokens> kept = read();
            Optional<Tokens> inFile = readFile(kept.isPresent());
            if (inFile.isEmpty()) {
                return kept;
            }
            // With both, a move was cut short, or an older version of the application has run since.
            if (kept.isEmpty() || receipt(inFile.get()).isAfter(receipt(kept.get()))) {
                entry.write(SavedTokens.write(inFile.get()));
                kept = Optional.of(
                        read().orElseThrow(() -> new IOException("The system keychain has not kept the tokens")));
            }
            clearFile();
            return kept;
        }
    }

    @Override
    public void save(Tokens tokens) throws IOException {
        try (Subscription unused = turn()) {
            entry.write(SavedTokens.write(tokens));
            Files.deleteIfExists(signedOut);
            clearFile();
        }
    }

    @Override
    public void clear() throws IOException {
        try (Subscription unused = turn()) {
            try {
                clearFile();
            } finally {
                removeEntry();
            }
        }
    }

    @Override
    public Subscription lockForRefresh() throws InterruptedException {
        return lock("refresh");
    }

    private Optional<Tokens> read() throws IOException {
        Optional<String> text = entry.read();
        try {
            return text.isEmpty() ? Optional.empty() : Optional.of(SavedTokens.read(text.get()));
        } catch (IOException unreadable) {
            throw new IOException("Cannot read the keychain entry " + name + ": " + unreadable.getMessage());
        }
    }

    private Optional<Tokens> readFile(boolean isSuperseded) throws IOException {
        try {
            return former == null ? Optional.empty() : TokenStore.inFile(former).load();
        } catch (IOException unreadable) {
            if (isSuperseded) {
                return Optional.empty();
            }
            throw unreadable;
        }
    }

    private void removeEntry() throws IOException {
        try {
            entry.remove();
        } catch (IOException locked) {
            Files.createDirectories(requireNonNull(signedOut.getParent()));
            Files.write(signedOut, new byte[0]);
            throw new IOException(
                    locked.getMessage() + " Tokens in it will be deleted, unused, once it can be opened.", locked);
        }
    }

    private void clearFile() throws IOException {
        if (former != null) {
            Files.deleteIfExists(former);
            Files.deleteIfExists(former.resolveSibling(former.getFileName() + ".tmp"));
        }
    }

    private static Instant receipt(Tokens tokens) {
        return tokens.receivedAt().orElse(Instant.MIN);
    }

    /** Another instance must not find the parts half written. */
    private Subscription turn() throws InterruptedIOException {
        try {
            return lock("entry");
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Waiting for the keychain was interrupted");
        }
    }

    private Subscription lock(String purpose) throws InterruptedException {
        UUID id =
                UUID.nameUUIDFromBytes((System.getProperty("user.name") + "/" + name + "/" + purpose).getBytes(UTF_8));
        String folder = requireNonNullElse(System.getenv("XDG_RUNTIME_DIR"), System.getProperty("java.io.tmpdir"));
        return RefreshLock.acquire(Path.of(folder, "sluice-" + id + ".lock"));
    }
}
