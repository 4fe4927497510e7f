package dev.autoinject.internal.integration.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.doReturn;

import dev.autoinject.Inject;
import dev.autoinject.Service;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.ContextHierarchy;
import org.springframework.test.context.bean.override.convention.TestBean;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/** Each context of a hierarchy has its own bean overrides, or none. Spring wants both declared on one class. */
class OverridesInHierarchiesTest {
    static class Named {
        String name() {
            return "real";
        }
    }

    static class Stock extends Named {}

    static class Till extends Named {}

    record Shop(Stock stock, Till till) {}

    @Service
    static class StockService extends Named {}

    @Service
    static class TillService extends Named {}

    record ShopOfServices(
            @Inject StockService stock, @Inject TillService till) {}

    @ExtendWith(SpringExtension.class)
    @DirtiesContext
    abstract static class WithoutServices {
        @Autowired
        Shop shop;
    }

    @ExtendWith(SpringExtension.class)
    @DirtiesContext
    abstract static class WithServices {
        @Autowired
        ShopOfServices shop;
    }

    static Stock stubbedStock() {
        return new Stock() {
            @Override
            String name() {
                return "stub";
            }
        };
    }

    @Nested
    @ContextHierarchy({
        @ContextConfiguration(name = "parent", classes = Stock.class),
        @ContextConfiguration(
                name = "child",
                classes = {Till.class, Shop.class})
    })
    class MockInTheParent extends WithoutServices {
        @MockitoBean(contextName = "parent")
        Stock stock;

        @Test
        void reachesTheChild() {
            assertThat(shop.stock()).isSameAs(stock);
        }
    }

    @Nested
    @ContextHierarchy({
        @ContextConfiguration(name = "parent", classes = Stock.class),
        @ContextConfiguration(
                name = "child",
                classes = {Till.class, Shop.class})
    })
    class TestBeanInTheParent extends WithoutServices {
        @TestBean(contextName = "parent", methodName = "stubbedStock")
        Stock stock;

        @Test
        void reachesTheChild() {
            assertThat(shop.stock().name()).isEqualTo("stub");
        }
    }

    @Nested
    @ContextHierarchy({
        @ContextConfiguration(name = "parent", classes = StockService.class),
        @ContextConfiguration(
                name = "child",
                classes = {TillService.class, ShopOfServices.class})
    })
    class SpyOfTheParentsService extends WithServices {
        @MockitoSpyBean(contextName = "parent")
        StockService stock;

        @Test
        void reachesTheChild() {
            doReturn("spy").when(stock).name();
            assertThat(shop.stock().name()).isEqualTo("spy");
            assertThat(shop.till().name()).isEqualTo("real");
        }
    }

    @Nested
    @ContextHierarchy({
        @ContextConfiguration(name = "parent", classes = StockService.class),
        @ContextConfiguration(
                name = "child",
                classes = {TillService.class, ShopOfServices.class})
    })
    class SpyOfTheChildsService extends WithServices {
        @MockitoSpyBean(contextName = "child")
        TillService till;

        @Test
        void leavesTheParentAlone() {
            doReturn("spy").when(till).name();
            assertThat(shop.till().name()).isEqualTo("spy");
            assertThat(shop.stock().name()).isEqualTo("real");
        }
    }

    @Nested
    @ContextHierarchy({
        @ContextConfiguration(name = "parent", classes = StockService.class),
        @ContextConfiguration(
                name = "child",
                classes = {TillService.class, ShopOfServices.class})
    })
    class MockOfTheParentsServiceInTheChild extends WithServices {
        @MockitoBean(contextName = "child", name = "overridesInHierarchiesTest.StockService")
        StockService stock;

        @Test
        void hidesTheParentsService() {
            assertThat(shop.stock()).isSameAs(stock);
        }
    }
}
