package sluice.async;

import java.util.function.Consumer;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.internal.Instruction;

/** An instruction to a store's async engine, as an action that middleware and tools can see. */
final class Control implements Instruction<None> {
    private final String name;
    private final Consumer<Store> instruction;

    Control(String name, Consumer<Store> instruction) {
        this.name = name;
        this.instruction = instruction;
    }

    @Override
    public String actionType() {
        return name;
    }

    @Override
    public void execute(Store store, Reply<None> reply) {
        instruction.accept(store);
        reply.complete(None.NONE);
    }

    @Override
    public String toString() {
        return name;
    }
}
