package corral.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import corral.run.actor.Cbor;
import corral.run.engine.StoredForm;
import corral.run.mail.Envelope;
import corral.run.mail.Mail;
import corral.scenario.Digraph;
import corral.scenario.Move;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Renaming a Java class, component or constant must not change what is stored. */
class StoredNamesTest {
  private final ObjectMapper mapper = Cbor.mapper();
  private final Set<Class<?>> stored = new HashSet<>();

  @Test
  void everyStoredNameIsAnExplicitString() throws Exception {
    for (Class<?> type : StoredForm.subtypes()) {
      assertThat(type).hasAnnotation(JsonTypeName.class);
      visit(mapper.constructType(type));
    }
    visit(mapper.constructType(Envelope.class));
    assertThat(stored).contains(Digraph.class, Move.class, Mail.Phase.class);
  }

  private void visit(JavaType type) throws Exception {
    Class<?> raw = type.getRawClass();
    if (type.isContainerType()) {
      visit(type.getContentType());
    } else if (raw.getName().startsWith("corral.") && !raw.isInterface() && stored.add(raw)) {
      if (raw.isEnum()) {
        for (Object constant : raw.getEnumConstants()) {
          assertThat(raw.getField(((Enum<?>) constant).name()).getAnnotation(JsonProperty.class))
              .as("%s of %s", constant, raw)
              .isNotNull();
        }
        return;
      }
      BeanDescription description = mapper.getSerializationConfig().introspect(type);
      for (BeanPropertyDefinition property : description.findProperties()) {
        assertThat(property.isExplicitlyNamed()).as("%s of %s", property.getName(), raw).isTrue();
        visit(property.getPrimaryType());
      }
    }
  }
}
