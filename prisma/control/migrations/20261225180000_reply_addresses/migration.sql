-- CreateTable
CREATE TABLE "reply_addresses" (
    "tenant_id" UUID NOT NULL,
    "email" TEXT,
    "pending_email" TEXT,
    "code_hash" TEXT,
    "guesses" INTEGER NOT NULL DEFAULT 0,
    "expires_at" TIMESTAMPTZ(3),

    CONSTRAINT "reply_addresses_pkey" PRIMARY KEY ("tenant_id")
);

-- AddForeignKey
ALTER TABLE "reply_addresses" ADD CONSTRAINT "reply_addresses_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;
