package sluice.jackson;

import static java.util.stream.Collectors.joining;
import static tools.jackson.databind.DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES;
import static tools.jackson.databind.DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES;
import static tools.jackson.databind.DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES;
import static tools.jackson.databind.DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES;
import static tools.jackson.databind.DeserializationFeature.UNWRAP_ROOT_VALUE;
import static tools.jackson.databind.SerializationFeature.FAIL_ON_EMPTY_BEANS;
import static tools.jackson.databind.SerializationFeature.INDENT_OUTPUT;
import static tools.jackson.databind.SerializationFeature.WRAP_ROOT_VALUE;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.lang.reflect.Type;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.foreign.ForeignMapper;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.cfg.MapperBuilder;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import tools.jackson.databind.module.SimpleModule;

/** A copy of the application's mapper of Jackson 3. Any thread. */
final class Mapper3 implements ForeignMapper {
    private final ObjectMapper mapper;

    Mapper3(ObjectMapper given, Use use, Predicate<Type> handsBack) {
        Properties3 properties = new Properties3(use != Use.WIRE, handsBack);
        MapperBuilder<?, ?> builder = given.rebuild().addModule(new SimpleModule("sluice") {
            @Override
            public void setupModule(SetupContext context) {
                context.insertAnnotationIntrospector(properties);
            }
        });
        if (use == Use.FILES) {
            // What has no getter would be lost without a word.
            builder.changeDefaultVisibility(seen -> seen.withFieldVisibility(Visibility.ANY));
            builder.disable(WRAP_ROOT_VALUE, INDENT_OUTPUT, FAIL_ON_EMPTY_BEANS)
                    .disable(
                            UNWRAP_ROOT_VALUE,
                            FAIL_ON_UNKNOWN_PROPERTIES,
                            FAIL_ON_IGNORED_PROPERTIES,
                            FAIL_ON_NULL_FOR_PRIMITIVES,
                            FAIL_ON_MISSING_CREATOR_PROPERTIES);
        }
        mapper = builder.build();
    }

    @Override
    public String write(Object value, Type type, HandBack back) {
        return mapper.writerFor(mapper.constructType(type))
                .withAttribute(HandBack.class, back)
                .writeValueAsString(value);
    }

    @Override
    public @Nullable Object read(String text, Type type, HandBack back) {
        return mapper.readerFor(mapper.constructType(type))
                .withAttribute(HandBack.class, back)
                .readValue(text);
    }

    @Override
    public String pathOf(Exception failure) {
        return failure instanceof JacksonException placed
                ? placed.getPath().stream()
                        .map(step -> step.getPropertyName() != null
                                ? "." + step.getPropertyName()
                                : "[" + step.getIndex() + "]")
                        .collect(joining())
                : "";
    }

    @Override
    public boolean knowsCasesOf(Class<?> type) {
        try {
            mapper.reader().without(UNWRAP_ROOT_VALUE).forType(type).readValue("{}");
            return true;
        } catch (RuntimeException failure) {
            return !(failure instanceof InvalidDefinitionException);
        }
    }

    @Override
    public boolean followsReferencesTo(Class<?> type) {
        Class<?> mixIn = mapper.serializationConfig().findMixInClassFor(type);
        return Marks.isOn(type, JsonIdentityInfo.class) || (mixIn != null && Marks.isOn(mixIn, JsonIdentityInfo.class));
    }

    @Override
    public Optional<Map<String, String>> aliasesIn(Class<?> type) {
        Map<String, String> aliases = new HashMap<>();
        AtomicBoolean isObject = new AtomicBoolean();
        JsonObjectFormatVisitor properties = new JsonObjectFormatVisitor.Base(null) {
            @Override
            public void property(BeanProperty one) {
                Marks.note(one.getName(), one.getAnnotation(JsonAlias.class), aliases);
            }

            @Override
            public void optionalProperty(BeanProperty one) {
                property(one);
            }
        };
        try {
            mapper.acceptJsonFormatVisitor(type, new JsonFormatVisitorWrapper.Base() {
                @Override
                public JsonObjectFormatVisitor expectObjectFormat(JavaType object) {
                    isObject.set(true);
                    return properties;
                }
            });
        } catch (JacksonException unmapped) {
            return Optional.empty();
        }
        // What was saved may be of another case.
        return isObject.get() && !Marks.isOn(type, JsonTypeInfo.class) ? Optional.of(aliases) : Optional.empty();
    }
}
