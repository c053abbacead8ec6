package sluice.keychain;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The Secret Service, through libsecret. The binding in credential-secure-storage hands it memory that a garbage
 * collection can free in mid-call, which aborts the process.
 */
final class SecretService implements Vault {
    private static final String ATTRIBUTE = "name";

    /** Where a GError holds its message, after its domain and its code. */
    private static final int MESSAGE_OFFSET = 8;

    private record Loaded(NativeLibrary library, Pointer schema) {}

    private static @Nullable Loaded loaded;

    @Override
    public Optional<String> get(String name) throws IOException {
        PointerByReference error = new PointerByReference();
        Pointer text = function("secret_password_lookup_sync")
                .invokePointer(new Object[] {load().schema, null, error, ATTRIBUTE, name, null});
        check(error);
        if (text == null) {
            return Optional.empty();
        }
        try {
            return Optional.of(text.getString(0));
        } finally {
            function("secret_password_free").invokeVoid(new Object[] {text});
        }
    }

    @Override
    public void put(String name, String text) throws IOException {
        PointerByReference error = new PointerByReference();
        int stored = function("secret_password_store_sync")
                .invokeInt(new Object[] {load().schema, "default", name, text, null, error, ATTRIBUTE, name, null});
        check(error);
        if (stored == 0) {
            throw unusable("it has refused to save");
        }
    }

    @Override
    public boolean remove(String name) throws IOException {
        PointerByReference error = new PointerByReference();
        int removed = function("secret_password_clear_sync")
                .invokeInt(new Object[] {load().schema, null, error, ATTRIBUTE, name, null});
        check(error);
        return removed != 0;
    }

    private static void check(PointerByReference error) throws IOException {
        Pointer failure = error.getValue();
        if (failure != null) {
            String message = failure.getPointer(MESSAGE_OFFSET).getString(0);
            function("g_error_free").invokeVoid(new Object[] {failure});
            throw unusable(message);
        }
    }

    private static IOException unusable(String why) {
        return new IOException("The system keychain is missing or locked: " + why + ".");
    }

    private static com.sun.jna.Function function(String name) throws IOException {
        return load().library.getFunction(name);
    }

    private static synchronized Loaded load() throws IOException {
        try {
            if (loaded == null) {
                NativeLibrary library = NativeLibrary.getInstance("libsecret-1.so.0");
                loaded = new Loaded(
                        library,
                        library.getFunction("secret_schema_new")
                                .invokePointer(new Object[] {"io.github.sluicefx.Tokens", 0, ATTRIBUTE, 0, null}));
            }
            return loaded;
        } catch (LinkageError missing) {
            throw unusable("libsecret cannot be loaded");
        }
    }
}
