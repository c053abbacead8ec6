package sluice.keychain;

import java.io.IOException;
import java.util.Optional;

/** Short ASCII texts by name. Each method either does its work or throws. */
interface Vault {
    Optional<String> get(String name) throws IOException;

    void put(String name, String text) throws IOException;

    /** Returns whether there was such an entry. */
    boolean remove(String name) throws IOException;

    /** Throws unless the vault works. A locked one may look empty. */
    default void requireOpen(String name) throws IOException {
        put(name + "/probe", "1");
        remove(name + "/probe");
    }

    static Vault ofThisSystem() {
        String system = System.getProperty("os.name");
        return system.startsWith("Windows") || system.startsWith("Mac") ? new CredentialStorage() : new SecretService();
    }
}
