package dev.autoinject.jpa;

import org.springframework.boot.test.autoconfigure.orm.jpa.DataJpaTest;

@DataJpaTest
class JpaSliceTest extends JpaSliceChecks {}
