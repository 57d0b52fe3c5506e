-- The sample's models give up dataKey. The runner hides each column in place of dropping it, so the
-- release before keeps serving: see docs/migrations.md.

-- DropForeignKey
ALTER TABLE "attachments" DROP CONSTRAINT "attachments_data_key_file_id_fkey";

-- DropForeignKey
ALTER TABLE "attachments" DROP CONSTRAINT "attachments_data_key_invoice_id_fkey";

-- DropForeignKey
ALTER TABLE "invoice_lines" DROP CONSTRAINT "invoice_lines_data_key_invoice_id_fkey";

-- DropForeignKey
ALTER TABLE "invoices" DROP CONSTRAINT "invoices_data_key_customer_id_fkey";

-- DropIndex
DROP INDEX "customers_data_key_id_key";

-- DropIndex
DROP INDEX "customers_data_key_name_id_idx";

-- DropIndex
DROP INDEX "invoice_lines_data_key_invoice_id_position_key";

-- DropIndex
DROP INDEX "invoices_data_key_created_at_id_idx";

-- DropIndex
DROP INDEX "invoices_data_key_customer_id_idx";

-- DropIndex
DROP INDEX "invoices_data_key_id_key";

-- DropIndex
DROP INDEX "invoices_data_key_number_key";

-- AlterTable
ALTER TABLE "attachments" DROP CONSTRAINT "attachments_pkey",
DROP COLUMN "data_key",
ADD CONSTRAINT "attachments_pkey" PRIMARY KEY ("invoice_id", "file_id");

-- AlterTable
ALTER TABLE "customers" DROP COLUMN "data_key";

-- AlterTable
ALTER TABLE "invoice_lines" DROP COLUMN "data_key";

-- AlterTable
ALTER TABLE "invoices" DROP COLUMN "data_key";

-- CreateIndex
CREATE INDEX "customers_name_id_idx" ON "customers"("name", "id");

-- CreateIndex
CREATE UNIQUE INDEX "invoice_lines_invoice_id_position_key" ON "invoice_lines"("invoice_id", "position");

-- CreateIndex
CREATE UNIQUE INDEX "invoices_number_key" ON "invoices"("number");

-- CreateIndex
CREATE INDEX "invoices_created_at_id_idx" ON "invoices"("created_at", "id");

-- CreateIndex
CREATE INDEX "invoices_customer_id_idx" ON "invoices"("customer_id");

-- AddForeignKey
ALTER TABLE "invoices" ADD CONSTRAINT "invoices_customer_id_fkey" FOREIGN KEY ("customer_id") REFERENCES "customers"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "invoice_lines" ADD CONSTRAINT "invoice_lines_invoice_id_fkey" FOREIGN KEY ("invoice_id") REFERENCES "invoices"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "attachments" ADD CONSTRAINT "attachments_invoice_id_fkey" FOREIGN KEY ("invoice_id") REFERENCES "invoices"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "attachments" ADD CONSTRAINT "attachments_file_id_fkey" FOREIGN KEY ("file_id") REFERENCES "stored_files"("id") ON DELETE CASCADE ON UPDATE CASCADE;
