package dakotaraptor.view;

import com.google.gson.Gson;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes many values that are much alike as JSON, with each record and list stored only once, as a <i>part</i>. Within
 * a part another is written {@code [n]}, by its number, and always comes earlier. {@code saved.js} joins them again.
 */
final class Parts {
    /** After so many values the shortcuts are dropped, since they keep all of those in memory. */
    private static final int VALUES_REMEMBERED = 50;

    private final Gson json =
            Wire.JSON.newBuilder().registerTypeAdapterFactory(new Sharing()).create();
    private final Map<String, Integer> numbers = new LinkedHashMap<>();

    /** Saves writing a part only to find that it is known. */
    private final Map<Object, Integer> shortcuts = new HashMap<>();

    private int values;
    private long characters;

    /** Stores a record, and returns the JSON that stands for it. */
    String add(Record value) {
        if (++values % VALUES_REMEMBERED == 0) {
            shortcuts.clear();
        }
        return json.toJson(value);
    }

    Collection<String> all() {
        return numbers.keySet();
    }

    long characters() {
        return characters;
    }

    private <T> int numberOf(T value, TypeAdapter<T> plain) throws IOException {
        Integer number = shortcuts.get(value);
        if (number == null) {
            StringWriter text = new StringWriter();
            plain.write(json.newJsonWriter(text), value);
            String part = text.toString();
            characters += numbers.containsKey(part) ? 0 : part.length();
            number = numbers.computeIfAbsent(part, unused -> numbers.size());
            shortcuts.put(value, number);
        }
        return number;
    }

    private final class Sharing implements TypeAdapterFactory {
        @Override
        public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
            if (!type.getRawType().isRecord() && type.getRawType() != List.class) {
                return null;
            }
            TypeAdapter<T> plain = gson.getDelegateAdapter(this, type);
            return new TypeAdapter<T>() {
                @Override
                public void write(JsonWriter out, T value) throws IOException {
                    out.beginArray().value(numberOf(value, plain)).endArray();
                }

                @Override
                public T read(JsonReader in) {
                    throw new UnsupportedOperationException("only the page reads parts");
                }
            }.nullSafe();
        }
    }
}
