CREATE TABLE "restores" (
    "id" UUID NOT NULL,
    "file_name" TEXT NOT NULL,
    "bytes" DOUBLE PRECISION NOT NULL,
    "request" JSONB NOT NULL,
    "step" TEXT NOT NULL,
    "done" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "total" DOUBLE PRECISION NOT NULL,
    "run" INTEGER NOT NULL DEFAULT 0,
    "tenant_id" UUID,
    "outcome" JSONB NOT NULL DEFAULT '{}',
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "restores_pkey" PRIMARY KEY ("id"),
    CONSTRAINT "restores_tenant_id_fkey" FOREIGN KEY ("tenant_id") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "restore_parts" (
    "restore_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "content" BYTEA NOT NULL,

    CONSTRAINT "restore_parts_pkey" PRIMARY KEY ("restore_id", "number"),
    CONSTRAINT "restore_parts_restore_id_fkey" FOREIGN KEY ("restore_id") REFERENCES "restores"("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- An archive is compressed already.
ALTER TABLE "restore_parts" ALTER COLUMN "content" SET STORAGE EXTERNAL;
