package sluice.keychain;

import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import sluice.auth.Auth;
import sluice.auth.TokenStore;

/**
 * Keeps tokens in Windows Credential Manager, the macOS keychain or the Secret Service. Where the keychain is missing
 * or locked, the token store fails with an {@link IOException}, and no token is written anywhere else. Usable on any
 * thread.
 */
public final class Keychain {
    private static final Pattern NAME = Pattern.compile("\\w[\\w.@ -]{0,99}");

    private Keychain() {}

    /**
     * Returns a token store for {@link Auth.Builder#tokenStore}. The keychain is not touched until that is used.
     *
     * @param name the name of its entries, such as {@code com.example.notes}
     * @throws IllegalArgumentException unless that is 1 to 100 ASCII letters, digits, spaces and {@code . _ - @}
     */
    public static TokenStore tokenStore(String name) {
        return new KeychainTokens(Vault.ofThisSystem(), checked(name), null, home());
    }

    /**
     * Like {@link #tokenStore(String)}, in place of a {@link TokenStore#inFile}. What that file holds is moved into the
     * keychain; it is deleted once that has succeeded, or at sign-out.
     */
    public static TokenStore tokenStore(String name, Path formerFile) {
        return new KeychainTokens(Vault.ofThisSystem(), checked(name), formerFile.toAbsolutePath(), home());
    }

    private static String checked(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new IllegalArgumentException(
                    "The name must be 1 to 100 ASCII letters, digits, spaces and . _ - @: " + name);
        }
        return name;
    }

    private static Path home() {
        return Path.of(System.getProperty("user.home"));
    }
}
