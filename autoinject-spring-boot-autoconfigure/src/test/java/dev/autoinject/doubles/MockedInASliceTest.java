package dev.autoinject.doubles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import dev.autoinject.Inject;
import dev.autoinject.support.Shop;
import org.junit.jupiter.api.Test;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** Like a slice, this context has only the classes that it lists, and no auto-configuration. */
@SpringJUnitConfig({
    Shop.Export.class,
    Shop.Receipt.class,
    Shop.OpenCodec.class,
    Shop.OpenStore.class,
    Shop.Card.class,
    Shop.Cash.class,
    Shop.Front.class
})
@DirtiesContext
class MockedInASliceTest {
    @MockitoBean
    Shop.Exports exports;

    @MockitoBean
    Shop.Receipt receipt;

    @MockitoBean
    Shop.Store<String> texts;

    @MockitoBean(name = "card")
    Shop.Payment card;

    @MockitoBean(name = "cash")
    Shop.Payment cash;

    @Inject
    Shop.Front front;

    @Inject
    Shop.Store<Double> namedOnlyHere;

    @Test
    void aFactoryAProductOneFormAndKeyedBeansCanBeMocked() {
        Shop.Export export = mock(Shop.Export.class);
        when(export.text()).thenReturn("export");
        when(exports.to("a.csv")).thenReturn(export);
        when(receipt.amount()).thenReturn(7);
        when(texts.name()).thenReturn("texts");
        when(card.name()).thenReturn("one");
        when(cash.name()).thenReturn("two");
        assertThat(front.all()).isEqualTo("export, 7, texts, Byte/Byte!, one, two");
        assertThat(namedOnlyHere.name()).isEqualTo("Double/Double!");
    }
}
