ALTER TABLE "webhooks"
  ALTER COLUMN "secret" DROP NOT NULL,
  ADD COLUMN "needs_url" BOOLEAN NOT NULL DEFAULT false,
  ADD COLUMN "is_waiting" BOOLEAN NOT NULL DEFAULT false,
  -- Nothing is sent unsigned, or to a part of a URL.
  ADD CONSTRAINT "webhooks_whole_if_enabled" CHECK (NOT is_enabled OR (secret IS NOT NULL AND NOT needs_url));

ALTER TABLE "sso_connections" ADD COLUMN "was_required" BOOLEAN NOT NULL DEFAULT false;
