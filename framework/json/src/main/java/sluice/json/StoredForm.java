package sluice.json;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import sluice.json.internal.StoredJson;

/** Puts the adapters for storing on top of the application's Gson. */
final class StoredForm extends StoredJson {
    private final Gson application;
    private final Json unextended;
    private final Json filling;
    private final Json verbatim;

    StoredForm(Json json) {
        this.application = Role.STORING.addedTo(json.gson);
        this.unextended = json.forStoring(application, true);
        this.filling = extended(json, true);
        this.verbatim = extended(json, false);
    }

    private Json extended(Json json, boolean fillsOptionals) {
        return json.forStoring(
                application
                        .newBuilder()
                        .serializeNulls()
                        .enableComplexMapKeySerialization()
                        .registerTypeAdapterFactory(new StoredAdapters(json.forStoring(application, fillsOptionals)))
                        .create(),
                fillsOptionals);
    }

    @Override
    public Json unextended() {
        return unextended;
    }

    @Override
    public <T> String write(T value, TypeToken<T> type) {
        return filling.write(value, type);
    }

    @Override
    public JsonObject parse(String text) {
        return filling.read(text, JsonObject.class);
    }

    @Override
    public <T> T read(JsonElement data, TypeToken<T> type) {
        return filling.read(data.toString(), type);
    }

    @Override
    public <T> T readVerbatim(JsonElement data, TypeToken<T> type) {
        return verbatim.read(data.toString(), type);
    }

    @Override
    public <T> JsonElement completed(JsonElement data, T initial, TypeToken<T> type) {
        if (!data.isJsonObject()) {
            return data;
        }
        Gson marking = filling.gson
                .newBuilder()
                .registerTypeAdapterFactory(new AddedFields(application))
                .create();
        try {
            return AddedFields.complete(data, marking.toJsonTree(initial, type.getType()));
        } catch (RuntimeException noJsonForm) {
            return data; // An initial value is never saved, so it need not have one.
        }
    }

    @Override
    public <T> void requireSame(T written, T read, TypeToken<T> type) {
        Inventory.difference(application, filling.gson, written, read, type).ifPresent(part -> {
            throw new IllegalArgumentException(
                    part
                            + " would not come back as it is. Declare it by its own class or as a sealed type, or register an adapter for it");
        });
    }
}
