# `docker compose up -d` runs the service alone. docs/install.md describes the profiles `postgres` and `wordpress`.

x-galley: &galley
  build: .
  init: true
  restart: unless-stopped
  # An operation stops after its present batch.
  stop_grace_period: 1m
  volumes:
    - data:/data
  # Each is passed on from .env or the shell, if it is set there.
  environment:
    - DATABASE_URL
    - GALLEY_AUTHOR
    - GALLEY_LOG_LEVEL
    - GALLEY_PUBLIC_URL
    - GALLEY_RETENTION_DAYS
    - GALLEY_SECRET_KEY
    - GALLEY_STATUS_EVERY
    - GALLEY_TOKEN
    - GALLEY_TRUST_PROXY

x-site: &site
  image: wordpress:apache
  profiles: [wordpress]
  depends_on:
    mariadb:
      condition: service_healthy

x-site-environment: &site-environment
  WORDPRESS_DB_HOST: mariadb
  WORDPRESS_DB_NAME: wordpress
  WORDPRESS_DB_USER: wordpress
  WORDPRESS_DB_PASSWORD: only-for-trying
  # Anywhere else, WordPress takes application passwords only over HTTPS.
  WORDPRESS_CONFIG_EXTRA: define('WP_ENVIRONMENT_TYPE', 'local');

services:
  galley:
    <<: *galley
    ports:
      - "127.0.0.1:4780:4780"

  worker:
    <<: *galley
    profiles: [postgres]
    command: [worker]
    healthcheck:
      disable: true
    deploy:
      replicas: 2
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:15
    profiles: [postgres]
    restart: unless-stopped
    environment:
      - POSTGRES_USER=galley
      - POSTGRES_PASSWORD
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=galley]
      interval: 5s
      retries: 24

  staging:
    <<: *site
    ports:
      - "127.0.0.1:8081:80"
    environment:
      <<: *site-environment
      WORDPRESS_TABLE_PREFIX: staging_
      SITE_URL: http://localhost:8081
    volumes:
      - staging:/var/www/html
      - ./apps/bridge/plugin:/var/www/html/wp-content/plugins/galley-bridge:ro
      - ./docker/set-up-site.php:/set-up-site.php:ro

  production:
    <<: *site
    ports:
      - "127.0.0.1:8082:80"
    environment:
      <<: *site-environment
      WORDPRESS_TABLE_PREFIX: production_
      SITE_URL: http://localhost:8082
    volumes:
      - production:/var/www/html
      - ./apps/bridge/plugin:/var/www/html/wp-content/plugins/galley-bridge:ro
      - ./docker/set-up-site.php:/set-up-site.php:ro

  mariadb:
    image: mariadb:11
    profiles: [wordpress]
    environment:
      MARIADB_DATABASE: wordpress
      MARIADB_USER: wordpress
      MARIADB_PASSWORD: only-for-trying
      MARIADB_RANDOM_ROOT_PASSWORD: "1"
    volumes:
      - mariadb:/var/lib/mysql
    healthcheck:
      test: [CMD, healthcheck.sh, --connect, --innodb_initialized]
      interval: 5s
      retries: 24

volumes:
  data:
  postgres:
  staging:
  production:
  mariadb:
