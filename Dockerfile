ARG NODE_VERSION=22

# The full image has the compiler that SQLite needs where no prebuilt binary fits.
FROM node:${NODE_VERSION}-bookworm AS build
WORKDIR /opt/galley
COPY . .
RUN npm ci --include=dev --no-audit --no-fund && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:${NODE_VERSION}-bookworm-slim
WORKDIR /opt/galley
COPY --from=build /opt/galley/package.json /opt/galley/LICENSE ./
COPY --from=build /opt/galley/node_modules node_modules
COPY --from=build /opt/galley/dist dist
COPY --from=build /opt/galley/schemas schemas
COPY --from=build /opt/galley/apps/bridge/plugin apps/bridge/plugin
RUN ln -s /opt/galley/dist/galley.js /usr/local/bin/galley && install -d -o node -g node -m 700 /data

ENV NODE_ENV=production GALLEY_DATA=/data
USER node
WORKDIR /home/node
VOLUME /data
EXPOSE 4780
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:4780/health').then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["galley"]
CMD ["serve", "--host", "0.0.0.0"]
