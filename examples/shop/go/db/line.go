// Package db calls the shop's API. sqlc generates its other files.
package db

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// Line has the attributes of the nested composite type, in their order.
type Line struct {
	Name     string
	Quantity int32
}

// RegisterTypes lets a connection read an array of lines.
func RegisterTypes(ctx context.Context, conn *pgx.Conn) error {
	types, err := conn.LoadTypes(ctx, []string{"api._shop_lines_of_result"})
	conn.TypeMap().RegisterTypes(types)
	return err
}
