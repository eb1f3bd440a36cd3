package dev.winnow.internal.ehcache;

import dev.winnow.internal.support.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.io.UnsupportedEncodingException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** Builds a tree of {@link Element}s with the JDK's own SAX parser, which opens no schema, DTD or external entity. */
final class XmlParser extends DefaultHandler {
    private final Element document = new Element("", "", Map.of(), 1);
    private final Deque<Element> open = new ArrayDeque<>();
    private @Nullable Locator locator;

    private XmlParser() {
        open.push(document);
    }

    /** Returns the root element of text that is already decoded. */
    static Element parse(String text) throws IOException {
        return parse(new InputSource(new StringReader(text.startsWith("\uFEFF") ? text.substring(1) : text)));
    }

    /** Returns the root element of a file in the encoding that it declares. */
    static Element parse(byte[] bytes) throws IOException {
        return parse(new InputSource(new ByteArrayInputStream(bytes)));
    }

    private static Element parse(InputSource source) throws IOException {
        XmlParser handler = new XmlParser();
        try {
            newParser().parse(source, handler);
            return handler.document.children().get(0);
        } catch (SAXParseException e) {
            throw new IOException(
                    "The XML is malformed at line " + e.getLineNumber() + ": "
                            + Text.quote(String.valueOf(e.getMessage())),
                    e);
        } catch (UnsupportedEncodingException e) {
            throw new IOException(
                    "The XML declares an unknown encoding, " + Text.quote(String.valueOf(e.getMessage())) + ".", e);
        } catch (SAXException | ParserConfigurationException e) {
            throw new IOException("The XML cannot be read at line " + handler.line() + ". " + e.getMessage(), e);
        }
    }

    private static SAXParser newParser() throws SAXException, ParserConfigurationException {
        SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
        factory.setNamespaceAware(true);
        factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
        factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
        factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
        factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
        SAXParser parser = factory.newSAXParser();
        parser.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        parser.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "");
        return parser;
    }

    @Override
    public void setDocumentLocator(Locator locator) {
        this.locator = locator;
    }

    @Override
    public void startElement(String namespace, String name, String qualifiedName, Attributes attributes) {
        Map<String, String> values = new LinkedHashMap<>();
        for (int i = 0; i < attributes.getLength(); i++) {
            if (attributes.getURI(i).isEmpty()) { // leaves out xsi:schemaLocation and the like
                values.put(attributes.getLocalName(i), attributes.getValue(i));
            }
        }
        Element element = new Element(namespace, name, values, line());
        open.element().add(element);
        open.push(element);
    }

    @Override
    public void endElement(String namespace, String name, String qualifiedName) {
        open.pop();
    }

    @Override
    public void characters(char[] text, int start, int length) {
        open.element().append(text, start, length);
    }

    /** Whatever the entity says about caches would otherwise be lost in silence. */
    @Override
    public void skippedEntity(String name) throws SAXException {
        throw new SAXException(
                "The entity " + Text.quote(name) + " is external, and is never opened. Put its text in the file.");
    }

    private int line() {
        return locator == null ? 1 : locator.getLineNumber();
    }
}
