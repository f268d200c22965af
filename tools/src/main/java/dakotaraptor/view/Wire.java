package dakotaraptor.view;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import java.util.Locale;

/** How values reach the page: as JSON, with a record's components by name and an enum's constants in lower case. */
final class Wire {
    static final Gson JSON = new GsonBuilder()
            .registerTypeHierarchyAdapter(Enum.class, (JsonSerializer<Enum<?>>) (constant, type, context) ->
                    new JsonPrimitive(constant.name().toLowerCase(Locale.ROOT)))
            .disableHtmlEscaping()
            .create();

    private Wire() {}
}
