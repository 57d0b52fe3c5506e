-- AlterTable
ALTER TABLE "tenant_migrations" ADD COLUMN     "first_applied_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP;
