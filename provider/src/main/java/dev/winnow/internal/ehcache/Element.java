package dev.winnow.internal.ehcache;

import dev.winnow.internal.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** An XML element, known by its local name. */
final class Element {
    private final String namespace;
    private final String name;
    private final Map<String, String> attributes;
    private final int line;
    private final List<Element> children = new ArrayList<>();
    private final StringBuilder text = new StringBuilder();

    Element(String namespace, String name, Map<String, String> attributes, int line) {
        this.namespace = namespace;
        this.name = name;
        this.attributes = attributes;
        this.line = line;
    }

    void add(Element child) {
        children.add(child);
    }

    void append(char[] characters, int start, int length) {
        text.append(characters, start, length);
    }

    String namespace() {
        return namespace;
    }

    String name() {
        return name;
    }

    int line() {
        return line;
    }

    List<Element> children() {
        return children;
    }

    List<Element> children(String childName) {
        return children.stream().filter(child -> child.name.equals(childName)).toList();
    }

    /** Returns a child that may appear only once. */
    Optional<Element> child(String childName) {
        List<Element> found = children(childName);
        if (found.size() > 1) {
            throw found.get(1).mistake("It repeats the one at line " + found.get(0).line + ". Keep one of them.");
        }
        return found.stream().findFirst();
    }

    Value text() {
        return new Value(this, "The value", text.toString());
    }

    /** Returns an attribute, under the first of its names that is present. */
    Optional<Value> attribute(String... names) {
        return Stream.of(names)
                .flatMap(key -> Stream.ofNullable(attributes.get(key)).map(value -> new Value(this, key, value)))
                .findFirst();
    }

    Value required(String attribute) {
        return attribute(attribute).orElseThrow(() -> mistake("It lacks the attribute " + attribute + "."));
    }

    /** Describes each attribute and child whose name is not among the given ones. */
    List<String> otherThan(Set<String> known) {
        return Stream.concat(
                        attributes.entrySet().stream()
                                .filter(attribute -> !known.contains(attribute.getKey()))
                                .map(attribute -> attribute.getKey() + "=" + Text.quote(attribute.getValue())),
                        children.stream()
                                .filter(child -> !known.contains(child.name))
                                .map(Element::describe))
                .toList();
    }

    /** {@return the tag, and the classes that it names in any of Ehcache's ways} */
    String describe() {
        List<String> classes = Stream.concat(Stream.of(this), children.stream())
                .flatMap(element -> Stream.concat(
                        element.attribute("class").stream(),
                        element.children("class").stream().map(Element::text)))
                .map(value -> Text.quote(value.literal().strip()))
                .toList();
        return "<" + name + ">" + (classes.isEmpty() ? "" : " " + String.join(" and ", classes));
    }

    InvalidXmlException mistake(String problem) {
        return new InvalidXmlException("The XML element <" + name + "> at line " + line + " is invalid. " + problem);
    }
}
