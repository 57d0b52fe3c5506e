-- CreateTable
CREATE TABLE "invoice_links" (
    "token_hash" TEXT NOT NULL,
    "invoice_id" UUID NOT NULL,

    CONSTRAINT "invoice_links_pkey" PRIMARY KEY ("token_hash")
);

-- CreateIndex
CREATE INDEX "invoice_links_invoice_id_idx" ON "invoice_links"("invoice_id");

-- AddForeignKey
ALTER TABLE "invoice_links" ADD CONSTRAINT "invoice_links_invoice_id_fkey" FOREIGN KEY ("invoice_id") REFERENCES "invoices"("id") ON DELETE CASCADE ON UPDATE CASCADE;
