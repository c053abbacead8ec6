package sluice.auth;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import sluice.auth.internal.RefreshLock;
import sluice.auth.internal.SavedTokens;
import sluice.auth.internal.SharedStore;
import sluice.json.internal.AtomicFiles;
import sluice.json.internal.Text;
import sluice.store.Subscription;

final class TokenFile implements TokenStore, SharedStore {

    private final Path file;

    TokenFile(Path file) {
        this.file = file;
    }

    @Override
    public Optional<Tokens> load() throws IOException {
        if (Files.notExists(file)) {
            return Optional.empty();
        }
        byte[] bytes = Files.readAllBytes(file);
        try {
            return Optional.of(SavedTokens.read(Text.decode(bytes, null)));
        } catch (IOException | IllegalArgumentException unreadable) {
            throw new IOException("Cannot read " + file + ": " + unreadable.getMessage());
        }
    }

    @Override
    public void save(Tokens tokens) throws IOException {

        setAsideIfUnreadable();
        AtomicFiles.write(file, SavedTokens.write(tokens) + "\n");
    }

    @Override
    public void clear() throws IOException {
        setAsideIfUnreadable();
        AtomicFiles.delete(file);
    }

    @Override
    public Subscription lockForRefresh() throws InterruptedException {
        return RefreshLock.acquire(file.resolveSibling(file.getFileName() + ".lock"));
    }

    private void setAsideIfUnreadable() throws IOException {
        try {
            load();
        } catch (IOException unreadable) {
            AtomicFiles.replace(file, file.resolveSibling(file.getFileName() + ".unreadable-" + UUID.randomUUID()));
        }
    }
}
