package sluice.keychain;

import com.microsoft.credentialstorage.SecretStore;
import com.microsoft.credentialstorage.StorageProvider;
import com.microsoft.credentialstorage.model.StoredCredential;
import com.sun.jna.Native;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The keychain of Windows or macOS. Its library answers a failure with null, false or an Error, which become exceptions
 * here.
 */
final class CredentialStorage implements Vault {
    private static final String ACCOUNT = "tokens";

    /** JNA has to see these, but the library's descriptor has forgotten them. */
    private static final String STRUCTURES = "com.microsoft.credentialstorage.implementation.windows";

    @Override
    public Optional<String> get(String name) throws IOException {
        StoredCredential found = calling(store -> store.get(name));
        return Optional.ofNullable(found).map(entry -> new String(entry.getPassword()));
    }

    @Override
    public void put(String name, String text) throws IOException {
        boolean added = calling(store -> store.add(name, new StoredCredential(ACCOUNT, text.toCharArray())));
        if (!added) {
            throw new IOException("The system keychain has refused to save. It may be locked.");
        }
    }

    @Override
    public boolean remove(String name) throws IOException {
        return calling(store -> store.delete(name));
    }

    private static <T extends @Nullable Object> T calling(Function<SecretStore<StoredCredential>, T> call)
            throws IOException {
        Module library = SecretStore.class.getModule();
        if (System.getProperty("os.name").startsWith("Windows")
                && !library.isExported(STRUCTURES, Native.class.getModule())) {
            throw new IOException("On the module path the keychain needs --add-opens=" + library.getName() + "/"
                    + STRUCTURES + "=com.sun.jna");
        }
        try {
            SecretStore<StoredCredential> store =
                    StorageProvider.getCredentialStorage(true, StorageProvider.SecureOption.REQUIRED);
            if (store == null) {
                throw new IOException("The system keychain is missing or locked.");
            }
            return call.apply(store);
        } catch (VirtualMachineError fatal) {
            throw fatal;
        } catch (RuntimeException | Error failure) {
            // Without the cause, which on macOS quotes the entry.
            throw new IOException("The system keychain cannot be used, and may be locked ("
                    + failure.getClass().getSimpleName() + ")");
        }
    }
}
